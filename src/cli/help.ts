import path from 'node:path';
import { inspect } from 'node:util';
import { shortName } from '../base/short-name';
import { styled } from '../base/styled';
import type { Tool } from '../base/types/options';
import { isFunction, isString } from '../base/values';
import { isJson } from '../data/tree';
import { realPathOf } from '../discover/folders';
import { nearestPackageFolder, readManifest } from '../discover/manifest';
import { variableFor } from '../settings/declaring/names';
import type { Setting } from '../settings/declaring/setting';
import { commandsAfter, uses, wordsOf, type Choice, type Program } from './choose';
import type { Command } from './commands';
import type { Flag } from './flags';
import { columns, WIDTH, wrap, type Row } from './terminal';

export const MAX_LABEL = 28;

export function versionText(tool: Tool): string {
  const folder = tool.version ? undefined : nearestPackageFolder(path.dirname(realPathOf(process.argv[1] ?? '')));
  return `${tool.version ?? (folder && readManifest(folder).version) ?? 'unknown'}\n`;
}

/** With no command, it lists the commands in place of the settings. */
export function helpText({ tool, commands, ...all }: Program, { command, line, flags }: Choice): string {
  const name = shortName(tool);
  const settings = command ? all.settings.filter((setting) => uses(command, setting)) : [];
  const { start, listed } = commandsAfter(commands, command?.words ?? wordsOf(line));
  const subcommands = command && start.length < command.words.length ? [] : listed;
  const usage = command
    ? [name, ...command.words, '[options]', command.usage ?? (command.words.length > 0 ? '' : '[arguments]')]
    : [name, ...start, '<command> [options]'];
  const description = command?.words.length ? command.description : tool.description;
  const flagless = settings.filter((setting) => !flags.some((flag) => flag.setting === setting));
  const sections: [string, Row[]][] = [
    ['Commands:', subcommands.map(commandRow)],
    ['Settings:', flags.filter(({ setting }) => setting && command).map(flagRow)],
    ['Settings without a flag:', flagless.map((setting) => [setting.key, about(setting)])],
    ['Options:', flags.filter(({ setting }) => !setting).map(flagRow)],
  ];
  const labels = sections.flatMap(([, rows]) => rows.map(([label]) => label.length));
  const width = Math.max(...labels.filter((length) => length <= MAX_LABEL));
  const heading = (text: string): string => styled(process.stdout, 'bold', text);
  const files = tool.configFiles
    ? 'a config file'
    : `.${name}rc, ${name}.config.* or the "${name}" key of package.json`;
  const notes = [
    !command && `Run "${name} <command> --help" for the flags of a command.`,
    settings.length > 0 &&
      `Settings can also be kept in ${files}. ${tool.profileFlag ? `--${tool.profileFlag} or ` : ''}${variableFor(tool, 'env')} chooses profiles.`,
    (tool.v8flags ?? true) === true && 'Node flags, such as --inspect, are passed to node.',
  ];
  const paragraphs = [
    [`${heading('Usage:')} ${usage.filter(Boolean).join(' ')}`],
    description ? wrap(description, WIDTH) : [],
    ...sections.map(([title, rows]) => (rows.length > 0 ? [heading(title), ...columns(rows, MAX_LABEL, width)] : [])),
    notes.filter(isString).flatMap((note) => wrap(note, WIDTH)),
  ];
  const filled = paragraphs.filter((lines) => lines.length > 0);
  return `${filled.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

export function commandRow({ words, description = '' }: Command): Row {
  return [words.join(' '), description];
}

function flagRow({
  name,
  aliases = [],
  short,
  takes,
  variants,
  choices = [],
  description,
  isNegatable,
  setting,
}: Flag): Row {
  const letter = short ? `-${short}, ` : '    ';
  const optionalValue = variants ? `[=${variants.join('|')}]` : '';
  const value = takes ? ` <${takes}>` : optionalValue;
  const negation = isNegatable && setting?.default ? `, --no-${name}` : '';
  const label = `${letter}--${name}${value}${negation}`;
  if (setting) return [label, about(setting, choices, aliases)];
  return [label, choices.length > 0 ? `${description}: ${choices.join(', ')}` : description];
}

function about(setting: Setting, choices: readonly string[] = [], aliases: readonly string[] = []): string {
  const { description, list, required, secret, variables } = setting;
  const fallback = secret ? '' : defaultText(setting);
  const facts = [
    choices.length > 0 && `one of: ${choices.join(', ')}`,
    list && 'a list',
    secret && 'secret',
    required && setting.default === undefined && 'required',
    fallback && `default: ${fallback}`,
    aliases.length > 0 && `also ${aliases.map((alias) => `--${alias}`).join(', ')}`,
    setting.file === false && 'not in files',
    variables.join(', '),
  ].filter(Boolean);
  return [description, facts.length > 0 && `(${facts.join('; ')})`].filter(Boolean).join(' ');
}

function defaultText({ default: value, choices = {}, list, type }: Setting): string {
  const textOf = (item: unknown): string => {
    if (isFunction(item))
      return Object.entries(choices).find(([, choice]) => choice === item)?.[0] ?? (item.name || 'a function');
    // Quotes show where a text starts and ends, if spaces or this line's own punctuation could blur that.
    if (isString(item)) return /^[^\s,;"\p{Cc}]+$/u.test(item) ? item : JSON.stringify(item);
    if (type === 'any') return inspect(item, { breakLength: Infinity, depth: 0, compact: true });
    return isJson(item)
      ? JSON.stringify(item)
      : inspect(item, { breakLength: Infinity, depth: Infinity, compact: true });
  };
  if (value === undefined) return '';
  return list && Array.isArray(value) && value.length > 0 ? value.map(textOf).join(', ') : textOf(value);
}
