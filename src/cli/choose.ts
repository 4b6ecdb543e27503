// Which command was typed, and what of the tool is that command's.
import type { Tool } from '../base/types/options';
import type { Setting } from '../settings/declaring/setting';
import type { Command } from './commands';
import type { Flag } from './flags';
import type { CommandLine } from './parse';

/** All that a tool takes on its command line. */
export interface Program {
  tool: Tool;
  commands: readonly Command[];
  flags: readonly Flag[];
  settings: readonly Setting[];
}

/** A command line as one command sees it. */
export interface Choice {
  /** The command that the line names, if it names one. */
  command: Command | undefined;
  line: CommandLine;
  flags: Flag[];
}

/** The longest name wins. Its words leave the arguments, and the flags of other commands become mistakes. */
export function choose(commands: readonly Command[], line: CommandLine, allFlags: readonly Flag[]): Choice {
  const typed = wordsOf(line);
  const command = longestFirst(commands).find(({ words }) => startsWith(typed, words));
  const flags = flagsFor(command, allFlags);
  const named = line.positionals.slice(0, command?.words.length ?? 0);
  const args = line.args.filter((_, index) => !named.includes(index));
  const misplaced = line.typed.filter(({ flag }) => !flags.includes(flag));
  const mistakes = [
    ...misplaced.map((each) => ({ kind: 'misplaced' as const, ...each })),
    ...line.mistakes.filter(({ flag }) => !flag || flags.includes(flag)),
  ];
  return { command, line: { ...line, args, mistakes }, flags };
}

export function wordsOf({ args, positionals }: CommandLine): string[] {
  return positionals.map((index) => args[index] as string);
}

export function longestFirst(commands: readonly Command[]): Command[] {
  return commands.toSorted((a, b) => b.words.length - a.words.length);
}

export function startsWith(words: readonly string[], start: readonly string[]): boolean {
  return start.every((word, index) => words[index] === word);
}

export function flagsFor(command: Command | undefined, flags: readonly Flag[]): Flag[] {
  return flags.filter(({ setting }) => !setting || uses(command, setting));
}

export function uses(command: Command | undefined, { key }: Setting): boolean {
  return command?.settings?.includes(key) ?? true;
}

/** The commands whose names go on from the most of some words, and those words. */
export function commandsAfter(
  commands: readonly Command[],
  typed: readonly string[],
): { start: string[]; listed: Command[] } {
  const listed = commands.filter(({ words }) => words.length > typed.length && startsWith(words, typed));
  return listed.length > 0 || typed.length === 0
    ? { start: [...typed], listed }
    : commandsAfter(commands, typed.slice(0, -1));
}
