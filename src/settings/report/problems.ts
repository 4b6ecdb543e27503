import path from 'node:path';
import type { Host } from '../../base/context';
import { LiftoffError, type ErrorCode } from '../../base/liftoff-error';
import { nearest } from '../../base/nearest';
import type { Problem } from '../../base/settings-types';
import { show } from '../../base/show';
import { isString } from '../../base/values';
import { isFile } from '../../discover/folders';
import { excerpt, printable } from '../../load/position';
import type { Fault } from '../folded';
import type { Site, Stray } from '../layers/layer';
import type { Resolution } from '../resolution';
import type { Setting } from '../setting';
import { locator } from './locate';
import { Secrets } from './secrets';

export { withoutSecrets } from './without-secrets';

/** A file of something else altogether would otherwise bury the terminal. */
const MAX_STRAY_WARNINGS = 50;

interface Described {
  message: string;
  path?: string;
  line?: number;
  column?: number;
}

/** Warns of unknown names, and throws one error for all the bad values. */
export function raise(
  context: Host,
  settings: readonly Setting[],
  resolution: Resolution,
  strays: readonly Stray[],
): void {
  const secrets = new Secrets(settings, resolution);
  const describe = describer(secrets);
  const said = new Set<string>();
  const isNew = ({ message }: Described): boolean => {
    const wasSaid = said.has(message);
    said.add(message);
    return !wasSaid;
  };
  const warn = (code: ErrorCode, warning: Described): void => {
    const { message, ...place } = warning;
    if (isNew(warning)) context.report('warning', new LiftoffError(code, message, place));
  };

  const unknown = strays.filter(({ value }) => value === undefined);
  for (const stray of unknown.slice(0, MAX_STRAY_WARNINGS)) {
    const sentence = aboutUnknown(stray, settings, secrets);
    if (sentence) warn('LIFTOFF_UNKNOWN_SETTING', describe(stray, sentence, 'key'));
  }
  if (unknown.length > MAX_STRAY_WARNINGS) {
    warn('LIFTOFF_UNKNOWN_SETTING', { message: `${unknown.length - MAX_STRAY_WARNINGS} more names are not settings.` });
  }

  const groups = strays
    .filter(({ value }) => value !== undefined)
    .map((site): Fault => ({ key: site.name, site, what: { expected: 'a group of settings', value: site.value } }));
  const errors: (Described & Problem)[] = [];
  for (const fault of [...(resolution.folded?.faults ?? []), ...groups]) {
    const described = describe(fault.site, aboutFault(fault, secrets), 'value');
    if (fault.isWarning) warn('LIFTOFF_UNSET_VARIABLE', described);
    else if (isNew(described)) errors.push({ ...described, key: fault.key, origin: fault.site?.origin });
  }
  if (!errors[0]) return;
  const { path, line, column } = errors.find((error) => error.path) ?? errors[0];
  const problems = errors.map(({ key, origin, message }) => ({ key, origin, message }));
  const message = problems.map((problem) => problem.message).join('\n');
  throw new LiftoffError('LIFTOFF_INVALID_SETTINGS', message, { path, line, column, problems });
}

function aboutFault({ key, what }: Fault, secrets: Secrets): string {
  if (isString(what)) return `${key} ${secrets.scrub(what)}`;
  if ('message' in what) {
    // A schema may quote the value after trimming or cutting it, when scrubbing would miss it.
    const message = secrets.covers(key) ? what.message.replace(/(["'`]).*\1|(?<=received ).*/gs, '…') : what.message;
    return `${key}: ${secrets.scrub(message)}`;
  }
  const rule = `${key} must be ${what.expected}`;
  if (secrets.covers(key) || key.startsWith('$env')) return rule;
  const value = secrets.scrubValue(what.value);
  if (what.expected.startsWith('a list with'))
    return `${rule}, but has ${(value as unknown[]).slice(0, 10).map(show).join(', ')}`;
  const lacksQuotes = what.expected === 'a string' && (typeof value === 'number' || typeof value === 'boolean');
  return `${rule}, but is ${value === '' ? 'empty' : show(value)}${lacksQuotes ? '. Put it in quotes' : ''}`;
}

function aboutUnknown({ name, origin }: Stray, settings: readonly Setting[], secrets: Secrets): string | undefined {
  if (origin.source === 'env' || origin.source === 'dotenv') {
    // A tool may read other variables with its prefix, so only a near miss is worth a warning.
    const prefix = (setting: Setting): string => setting.variable.slice(0, -setting.flag.length);
    const start = settings[0] ? prefix(settings[0]) : '';
    const meant = nearest(
      name.slice(start.length),
      settings.map(({ variable }) => variable.slice(start.length)),
    );
    return meant && `${name} is not a setting. Did you mean ${start}${meant}?`;
  }
  const keys = settings.map(({ key }) => key);
  const groups = keys.filter((key) => key.includes('.')).map((key) => key.slice(0, key.lastIndexOf('.')));
  const meant = nearest(name, [...keys, ...groups, 'extends']) ?? keys.find((key) => key.endsWith(`.${name}`));
  // With a colon or a space missing, a key and its value are read as one long key.
  const shown = secrets.isMentionedIn(name) ? name.replace(/[^\w.$-].*/s, '…') : name;
  return `${show(secrets.scrub(shown))} is not a setting.${meant ? ` Did you mean "${meant}"?` : ''}`;
}

function describer(secrets: Secrets): (site: Site | undefined, sentence: string, part: 'key' | 'value') => Described {
  const locate = locator();
  return (site, rawSentence, part) => {
    const sentence = printable(rawSentence);
    const name = site?.origin.name;
    if (!site || !name) return { message: site ? `${sentence} (the default)` : sentence };
    if (!path.isAbsolute(name) || !isFile(name)) {
      return { message: sentence.startsWith(`${name} `) && part === 'key' ? sentence : `${name}: ${sentence}` };
    }
    const at = locate(site, name, part);
    const { variable } = site.origin;
    const text = variable && part === 'value' ? `${variable}: ${sentence}` : sentence;
    if (!at) return { message: `${name}: ${text}`, path: name };
    const quoted = secrets.isSafe(at.source) ? `\n${excerpt(at.source, at)}` : '';
    return {
      message: `${name}:${at.line}:${at.column}: ${text}${quoted}`,
      path: name,
      line: at.line,
      column: at.column,
    };
  };
}
