import { LiftoffError } from '../base/liftoff-error';
import { nearest } from '../base/nearest';
import { show } from '../base/show';
import { printable } from '../data/position';
import type { Setting } from '../settings/declaring/setting';
import { commandsAfter, uses, wordsOf, type Choice, type Program } from './choose';
import type { Command } from './commands';
import { spellingsOf } from './flags';
import { commandRow, MAX_LABEL } from './help';
import { REPLACE_THE_TOOL } from './node-flags';
import type { CommandLine, Mistake } from './parse';
import { columns } from './terminal';

export function usageError(choice: Choice, program: Program): LiftoffError {
  const { mistakes } = choice.line;
  const { settings } = program;
  // What follows a secret's flag is the secret, even if it starts with a dash.
  const afterSecret = mistakes.filter(({ name }) => secretNamed(name, settings)).map(({ index = NaN }) => index + 1);
  const shown = mistakes.filter(({ index = -1 }) => !afterSecret.includes(index));
  const lines = new Set(shown.map((mistake) => printable(describe(mistake, choice, program))));
  return new LiftoffError('LIFTOFF_USAGE', [...lines].join('\n'));
}

/** The error for a command line that names no command. */
export function commandError(commands: readonly Command[], line: CommandLine): LiftoffError {
  // A word behind a flag that only the tool knows may be that flag's value, and a secret.
  const mayBeValue = (index: number): boolean => /^-[^=]+$/.test(line.args[index - 1] ?? '');
  if (line.positionals.slice(0, 2).some(mayBeValue))
    return new LiftoffError('LIFTOFF_USAGE', 'Unknown command. Write the command first, and its flags after it.');
  const typed = wordsOf(line);
  const { start, listed } = commandsAfter(commands, typed);
  const word = typed[start.length];
  const nameEndingIn = (last: string): string => [...start, last].join(' ');
  const next = listed.map(({ words }) => words[start.length] as string);
  const meant = word && (nearest(word, next) ?? next.find((each) => each.startsWith(word)));
  const missing = start.length > 0 ? `"${start.join(' ')}" is only the start of a command.` : 'No command was given.';
  const problem = word === undefined ? missing : printable(`Unknown command "${nameEndingIn(word)}".`);
  const advice = meant
    ? [`Did you mean "${nameEndingIn(meant)}"?`]
    : ['The commands are:', ...columns(listed.map(commandRow), MAX_LABEL)];
  return new LiftoffError('LIFTOFF_USAGE', `${problem} ${advice.join('\n')}`);
}

function describe(
  { kind, name, flag, value }: Mistake,
  { command, flags }: Choice,
  { commands, settings }: Program,
): string {
  if (kind === 'misplaced') {
    const nameOf = ({ words }: Command): string => `"${words.join(' ')}"`;
    const owners = commands.filter((each) => flag?.setting && uses(each, flag.setting)).map(nameOf);
    return `${name} is not a flag of ${nameOf(command as Command)}${owners.length > 0 ? `, but of ${owners.join(', ')}` : ''}.`;
  }
  const choices = flag?.choices?.join(', ');
  if (kind === 'no value') {
    return `${name} needs a value${choices ? `: one of ${choices}` : `, as in --${flag?.name}=<${flag?.takes}>`}.`;
  }
  if (kind === 'bad value') {
    if (flag?.takes) return `${name} must be one of ${choices}, but is ${show(value)}.`;
    return `${name} takes no value${flag?.variants ? ` other than ${flag.variants.join(', ')}` : ''}.`;
  }
  const secret = secretNamed(name, settings);
  if (secret)
    return `${secret.key} is a secret, and other users can read a command line. Set ${secret.variables[0] ?? 'it in a config file'} instead.`;
  if (name.length > 2 && REPLACE_THE_TOOL.includes(name))
    return `${name} is not passed to node, because node would then not run this tool.`;
  const long = flags.flatMap(spellingsOf).filter((spelling) => spelling.startsWith('--'));
  const meant = name.length > 2 && (nearest(name, long) ?? long.find((spelling) => spelling.startsWith(name)));
  return `Unknown flag ${name}.${meant ? ` Did you mean ${meant}?` : ''}`;
}

/** The secret whose flag was typed, even as `--token:value`, which parses as one long name. */
function secretNamed(typed: string, settings: readonly Setting[]): Setting | undefined {
  const name = /^--([\w-]+)/.exec(typed)?.[1] ?? '';
  return settings.find(({ secret, flags }) => secret && flags.includes(name));
}
