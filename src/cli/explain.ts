import path from 'node:path';
import { styled } from '../base/styled';
import type { Explanation } from '../base/types/explanation';
import type { PrepareOptions } from '../base/types/options';
import type { Origin } from '../base/types/settings';
import { printable } from '../data/position';
import { expandHome } from '../discover/folders';
import type { Launcher } from '../launch/launcher';
import { explanationOf } from './explanation';
import { statusOf } from './failure';
import { columns, finish, type Row } from './terminal';

const MAX_LABEL = 22;
const MAX_VALUE = 24;

/** Prints the explanation and exits with the status that a real launch would have failed with, if any. */
export async function explain(tool: Launcher, options: PrepareOptions, asJson: boolean): Promise<never> {
  const { explanation, failure } = await explanationOf(tool, options);
  const text = asJson ? JSON.stringify(explanation, null, 2) : render(explanation);
  return finish(failure ? statusOf(failure) : 0, `${text}\n`);
}

function render(explanation: Explanation): string {
  const { warnings, error } = explanation;
  const indented = (messages: string[]): string[] =>
    messages.flatMap((each) => each.split('\n')).map((line) => `  ${line}`);
  const sections: [string, string[]][] = [
    ['Launch', columns(launchRows(explanation), MAX_LABEL)],
    ['Searched', columns(explanation.searches.flatMap(searchRows), MAX_LABEL)],
    ['Settings', columns(settingRows(explanation), MAX_LABEL)],
    ['Warnings', indented(warnings)],
    ['Error', indented(error ? [error.message] : [])],
  ];
  return sections
    .filter(([, lines]) => lines.length > 0)
    .map(([title, lines]) => [styled(process.stdout, 'bold', title), ...lines.map(printable)].join('\n'))
    .join('\n\n');
}

function launchRows({
  cwd,
  root,
  configPath,
  files,
  localModule,
  profiles,
  loaders,
  preloads,
  nodeFlags,
}: Explanation): Row[] {
  const loaded = (list: Explanation['loaders']): string =>
    list.map(({ name, error }) => (error ? `${name} failed: ${error}` : name)).join('\n');
  const rows: Row[] = [
    ['working folder', cwd],
    ...(root ? [['project root', root] as const] : []),
    ['main config', configPath ? short(configPath) : ''],
    ['files read', files.map(short).join('\n')],
    ['local module', localModule ? `${short(localModule.path)} ${localModule.version ?? ''}` : ''],
    ['profiles', profiles.join(', ')],
    ['loaders', loaded(loaders)],
    ['preloads', loaded(preloads)],
    ['node flags', nodeFlags.join(' ')],
  ];
  return rows.map(([label, text]) => [label, text || 'none']);
}

function searchRows({ stems, folders, found }: Explanation['searches'][number]): Row[] {
  const [first = '', ...above] = folders;
  const names = stems.map((stem) => (path.extname(stem) === '.json' ? stem : `${stem}.*`)).join(', ');
  const where = path.isAbsolute(stems[0] ?? '') ? '' : ` in ${short(first)}`;
  const range = above.length > 0 ? ` and up to ${short(above.at(-1) as string)}` : '';
  return [[found ? 'found' : 'nothing', `${found ? `${short(found)}\n` : ''}for ${names}${where}${range}`]];
}

function settingRows({ settings }: Explanation): Row[] {
  const entries = Object.entries(settings).flatMap(([key, { overrode, ...top }]) =>
    [top, ...overrode].map(({ value, origin, isInvalid }, rank) => ({
      label: rank === 0 ? key : '  over',
      value: origin ? `${valueText(value)}${isInvalid ? ' (invalid)' : ''}` : 'not set',
      origin: origin ? originText(origin) : '',
    })),
  );
  const width = Math.max(0, ...entries.map(({ value }) => value.length).filter((length) => length <= MAX_VALUE));
  return entries.map(({ label, value, origin }) => [
    label,
    `${value.length > width ? `${value}\n${' '.repeat(width)}` : value.padEnd(width)}  ${origin}`,
  ]);
}

function valueText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(valueText).join(', ')}]`;
  if (typeof value !== 'string') return JSON.stringify(value);
  if (value === '[secret]') return value;
  return JSON.stringify(value.startsWith(process.cwd() + path.sep) ? short(value) : value);
}

function originText({ source, name, variable, profile }: Origin): string {
  const detail = variable ?? profile;
  return [source, name && short(name), detail && `(${detail})`].filter(Boolean).join(' ');
}

/** The shortest way to write a path for someone in the current folder. */
function short(file: string): string {
  if (!path.isAbsolute(file)) return file;
  const relative = path.relative(process.cwd(), file);
  const fromHome = path.relative(expandHome('~'), file);
  const forms = [
    file,
    relative.startsWith(`..${path.sep}`) || relative === '..' ? relative : `.${relative && path.sep}${relative}`,
  ];
  if (!fromHome.startsWith('..')) forms.unshift(path.join('~', fromHome));
  return forms.reduce((best, form) => (form.length < best.length ? form : best));
}
