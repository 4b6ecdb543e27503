// The types of `runCommands`.
import type { Env, EnvOf } from './options';

/** The declarations that a command's `settings` list picks. With no list it has them all. */
export type UsedBy<D, List> = List extends readonly (infer Key)[] ? Pick<D, Key & keyof D> : D;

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

/** The env of a command, as far as it shows which keys the command has. */
export type CommandEnv<Key extends PropertyKey> = Env & {
  settings: object;
  origins: { readonly [Each in Key]: unknown };
};

/** `Pick`, except where tsc has erased `Key` to compare an overriding method with these. */
export type Only<D, Key extends keyof D> = unknown extends Key ? D : Pick<D, Key>;

/** By name, which is one or more words. */
export type Commands<D, Lists = Record<string, unknown>, This = unknown> = {
  [Name in keyof Lists]: Command<D, Lists[Name], This>;
};
