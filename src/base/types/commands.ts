// The types of `runCommands`.
import type { EnvOf } from './options';
import type { Unused } from './settings';

/**
 * The declarations as a command with this `settings` list has them. The others are marked and not left out, so that each
 * declaration is assignable to the other. tsc then takes the command's env for the tool's in `watch` and `settingsFor`.
 */
export type UsedBy<D, List> = List extends readonly (infer Key)[]
  ? { readonly [Each in keyof D]: Each extends Key ? D[Each] : D[Each] & Unused }
  : D;

/** One command of a tool. `List` is the type of its `settings`. */
export interface Command<D, List = unknown, This = unknown> {
  /** What the help and the completions say of it. */
  description?: string | undefined;
  /** Its arguments, as the help shows them after its name. */
  usage?: string | undefined;
  /** The keys that it uses. The default is all of them, and with none no config is read. */
  settings?: List & readonly (keyof D & string)[];
  /** Gets the arguments after the command's name. */
  main: (this: This, env: EnvOf<UsedBy<D, List>>, args: string[]) => unknown;
}

/** By name, which is one or more words. */
export type Commands<D, Lists = Record<string, unknown>, This = unknown> = {
  [Name in keyof Lists]: Command<D, Lists[Name], This>;
};
