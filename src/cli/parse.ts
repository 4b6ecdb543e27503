import type { ParseArgsConfig } from 'node:util';
import type { Table } from '../base/values';
import { isNegativeNumber } from '../respawn/arguments';
import { flagFor } from '../settings/declaring/names';
import { splitList } from '../settings/declaring/convert';
import { spellingsOf, type Flag } from './flags';

/** Something wrong on the command line. `name` is the flag as typed, without its value. */
export interface Mistake {
  kind: 'unknown' | 'no value' | 'bad value' | 'misplaced';
  name: string;
  flag?: Flag;
  value?: string;
  /** For an unknown flag, the argument that it was in. */
  index?: number;
}

export interface CommandLine {
  /** The values of the flags that every tool has, by name. A switch has `''`. */
  own: Partial<Record<string, string[]>>;
  settings: Table;
  args: string[];
  /** The indexes of those in `args` that are no flags. */
  positionals: number[];
  /** Each known flag, with the name that it was typed by. */
  typed: { name: string; flag: Flag }[];
  mistakes: Mistake[];
}

/** Never throws, so that `--help` can be answered whatever else was typed. */
export function parseCommandLine(argv: readonly string[], flags: readonly Flag[], isStrict: boolean): CommandLine {
  const line: CommandLine = { own: {}, settings: {}, args: [], positionals: [], typed: [], mistakes: [] };
  if (argv.length === 0) return line;
  const tokens = tokensOf(argv, flags);
  const flagNamed = (typed: string): Flag | undefined => flags.find((flag) => spellingsOf(flag).includes(`--${typed}`));
  // A cluster such as -abc with one unknown letter goes to the tool whole.
  const foreign = new Set(
    tokens.filter((each) => each.kind === 'option' && !flagNamed(each.name)).map(({ index }) => index),
  );
  const passed = new Set<number>();

  for (const token of tokens) {
    if (token.kind === 'positional') line.positionals.push(line.args.push(argv[token.index] as string) - 1);
    else if (token.kind === 'option-terminator') line.args.push(...(isStrict ? [] : ['--']));
    else if (!isStrict && foreign.has(token.index)) {
      const argument = argv[token.index] as string;
      if (!passed.has(token.index)) line.args.push(argument);
      if (token.inlineValue === false) line.args.push(argv[token.index + 1] as string);
      passed.add(token.index);
    } else {
      const flag = flagNamed(token.name);
      // parseArgs keeps the equals sign of -p=80.
      const inline = token.rawName.length === 2 ? token.value?.replace(/^=/, '') : token.value;
      const value = token.inlineValue === false ? argv[token.index + 1] : inline;
      const isNextFlag = token.inlineValue === false && looksLikeFlag(token.value);
      if (!flag) line.mistakes.push({ kind: 'unknown', name: token.rawName, index: token.index });
      else take(line, flag, token.rawName, isNextFlag ? undefined : value);
    }
  }
  return line;
}

function looksLikeFlag(argument = ''): boolean {
  return argument.startsWith('-') && !'0123456789.'.includes(argument.charAt(1));
}

function take(
  { own, settings, typed, mistakes }: CommandLine,
  flag: Flag,
  name: string,
  value: string | undefined,
): void {
  const { setting, takes } = flag;
  typed.push({ name, flag });
  const isNegated = [flag.name, ...(flag.aliases ?? [])].some((each) => name === `--no-${each}`);
  // `prepare` knows a setting by its key only if its flag is named after that.
  const key = setting && flag.name === flagFor(setting.key) ? setting.key : flag.name;
  const allowed = takes ? flag.choices : (flag.variants ?? []);
  const isMissing = value === undefined || (value === '' && !setting);
  if (takes && isMissing) {
    mistakes.push({ kind: 'no value', name, flag });
  } else if (value !== undefined && (setting ? isNegated : allowed && !allowed.includes(value))) {
    mistakes.push({ kind: 'bad value', name, flag, value });
  } else if (!setting) {
    own[flag.name] = [...(own[flag.name] ?? []), value ?? ''];
  } else if (setting.list && value !== undefined) {
    const earlier = Object.hasOwn(settings, key) ? settings[key] : [];
    const items = splitList(setting, value);
    // Text that is no list stays as it is, to be refused with the other bad values.
    if (Array.isArray(earlier)) settings[key] = items ? earlier.concat(items) : value;
  } else if (setting.type === 'object' && Object.hasOwn(settings, key)) {
    settings[key] = [settings[key], value].flat();
  } else {
    settings[key] = value ?? !isNegated;
  }
}

type Options = NonNullable<ParseArgsConfig['options']>;

type Token =
  | { kind: 'positional'; index: number }
  | { kind: 'option-terminator'; index: number }
  | {
      kind: 'option';
      index: number;
      name: string;
      rawName: string;
      value: string | undefined;
      inlineValue: boolean | undefined;
    };

/** The arguments as Node's `parseArgs` splits them. */
function tokensOf(argv: readonly string[], flags: readonly Flag[]): Token[] {
  const options: Options = {};
  for (const { name, aliases = [], short, takes } of flags) {
    const type = takes ? 'string' : 'boolean';
    for (const alias of aliases) options[alias] = { type };
    options[name] = { type, ...(short && { short }) };
  }
  // parseArgs would take a negative number for a cluster of letters.
  const args = argv.map((argument) => (isNegativeNumber(argument) ? '0' : argument));
  return process.getBuiltinModule('node:util').parseArgs({ args, options, strict: false, tokens: true }).tokens;
}
