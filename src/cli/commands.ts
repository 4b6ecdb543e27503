// Checks the table of `runCommands`.
import { LiftoffError } from '../base/liftoff-error';
import { show } from '../base/show';
import type { Env, Tool } from '../base/types/options';
import { isFunction, isPlainObject, isString, isStringList } from '../base/values';

/** The one command of `run` has no words. */
export interface Command {
  words: readonly string[];
  description?: string | undefined;
  usage?: string | undefined;
  /** The keys that it uses, unless it has them all. */
  settings?: readonly string[] | undefined;
  main: (env: Env, args: string[]) => unknown;
}

/** No shell gives any of these characters a meaning. A class such as `\p{L}` would take a millisecond to compile. */
const WORD = /^[\w\xC0-\uFFFF][\w\xC0-\uFFFF.:@+/-]*$/;

export function commandsOf(tool: Tool, table: unknown): Command[] {
  if (!isPlainObject(table) || Object.keys(table).length === 0) {
    throw invalid(`runCommands() takes an object with a key for each command, but got ${show(table)}.`);
  }
  return Object.entries(table).map(([name, given]) => {
    const fault = faultOf(tool, name, given);
    if (fault) throw invalid(`The command "${name}" ${fault}.`);
    const command = given as Command;
    return { ...command, words: name.split(' '), main: (env, args) => command.main.call(tool, env, args) };
  });
}

function faultOf({ settings: declared = {} }: Tool, name: string, given: unknown): string | undefined {
  if (!name.split(' ').every((word) => WORD.test(word) && !/\s/.test(word)))
    return 'must be named by words with one space between them, each of letters, digits and _ . : @ + / -, and starting with no sign';
  if (!isPlainObject(given)) return `must be an object such as { main }, but is ${show(given)}`;
  const { main, description = '', usage = '', settings = [], ...others } = given;
  const [other] = Object.keys(others);
  if (other !== undefined) return `has the field "${other}", but the fields are description, usage, settings and main`;
  if (!isFunction(main)) return `must have a function as its main, but has ${show(main)}`;
  if (!isString(description)) return `must have a string as its description, but has ${show(description)}`;
  if (!isString(usage)) return `must have a string as its usage, but has ${show(usage)}`;
  if (!isStringList(settings)) return `must have a list of keys as its settings, but has ${show(settings)}`;
  const unknown = settings.find((key) => !Object.hasOwn(declared, key));
  return unknown === undefined ? undefined : `lists "${unknown}", which is not a declared setting`;
}

function invalid(message: string): LiftoffError {
  return new LiftoffError('LIFTOFF_INVALID_ARGUMENT', message);
}
