import type { ParseArgsConfig } from 'node:util';
import { isNegativeNumber } from '../respawn/arguments';
import type { Flag } from './flags';

type Options = NonNullable<ParseArgsConfig['options']>;

export type Token =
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
export function tokensOf(argv: readonly string[], flags: readonly Flag[]): Token[] {
  const options: Options = {};
  for (const { name, aliases = [], short, takes } of flags) {
    const type = takes ? 'string' : 'boolean';
    for (const alias of aliases) options[alias] = { type };
    options[name] = { type, ...(short && { short }) };
  }
  // parseArgs would take a negative number for a cluster of letters.
  const args = argv.map((argument) => (isNegativeNumber(argument) ? '0' : argument));
  return (
    plainTokens(args, options) ??
    process.getBuiltinModule('node:util').parseArgs({ args, options, strict: false, tokens: true }).tokens
  );
}

/** Words and whole long flags need no parser loaded. At anything else this gives up. A property test holds the two equal. */
export function plainTokens(args: readonly string[], options: Options): Token[] | undefined {
  const tokens: Token[] = [];
  for (let index = 0; index < args.length; index++) {
    const rawName = args[index] as string;
    const name = rawName.slice('--'.length);
    if (!rawName.startsWith('-')) {
      tokens.push({ kind: 'positional', index });
    } else if (!rawName.startsWith('--') || !Object.hasOwn(options, name)) {
      return undefined;
    } else {
      const value = options[name]?.type === 'string' ? args[index + 1] : undefined;
      tokens.push({
        kind: 'option',
        index,
        name,
        rawName,
        value,
        inlineValue: value === undefined ? undefined : false,
      });
      if (value !== undefined) index++;
    }
  }
  return tokens;
}
