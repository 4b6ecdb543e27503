// The types of `runCommands`.
import type { Env, EnvOf } from './options';
import type { WithSettings } from './settings';

/** The env of a command whose `settings` has the type `List`. */
export type CommandEnv<D, List> = List extends readonly unknown[] ? ListedEnv<D, List> : EnvOf<D>;

type ListedEnv<D, List> = string extends keyof D ? EnvOf<D> : Env & WithSettings<D, List>;

/** One command of a tool. `List` is the type of its `settings`. */
export interface Command<D, List = unknown, This = unknown> {
  /** What the help and the completions say of it. */
  description?: string | undefined;
  /** Its arguments, as the help shows them after its name. */
  usage?: string | undefined;
  /** The keys that it uses. The default is all of them, and with none no config is read. */
  settings?: List & readonly (keyof D & string)[];
  /** Gets the arguments after the command's name. */
  main: (this: This, env: CommandEnv<D, List>, args: string[]) => unknown;
}

/** By name, which is one or more words. */
export type Commands<D, Lists = Record<string, unknown>, This = unknown> = {
  [Name in keyof Lists]: Command<D, Lists[Name], This>;
};
