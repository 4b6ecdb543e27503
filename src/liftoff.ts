import { createContext, type Context, type Report } from './context';
import { Emitter } from './emitter';
import { buildEnvironment } from './environment';
import * as lazy from './lazy';
import { assertCallback, readOptions } from './options';
import { applyNodeFlags } from './respawn/apply';
import type { Declarations } from './settings/types';
import { start } from './start';
import { runAsync, runSync } from './steps';
import type { Env, EnvOf, FlagsCallback, ForcedFlags, Options, PrepareOptions, Tool, Watcher } from './types';

export type ExecuteCallback<This, E = Env> = (this: This, env: E, argv: string[]) => unknown;

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type --
   The constructor copies the options onto the instance, and the interface says so. */
export interface Liftoff<D extends Declarations = Declarations> extends Tool<D> {}

export class Liftoff<const D extends Declarations = Declarations> extends Emitter {
  constructor(options?: Options<D>) {
    super();
    Object.assign(this, readOptions(options));
  }

  /** Finds and reads everything, without setting the process title. */
  buildEnvironment(options?: PrepareOptions): EnvOf<D> {
    return runSync(buildEnvironment(contextOf(this), options ?? {})) as EnvOf<D>;
  }

  /** Builds the env and calls back with it at once. */
  prepare(options: PrepareOptions | undefined, callback: (this: this, env: EnvOf<D>) => unknown): void {
    assertCallback(callback);
    process.title = this.processTitle;
    callback.call(this, this.buildEnvironment(options));
  }

  /** Like `prepare`, and also waits for top-level await and promises. */
  async prepareAsync(options?: PrepareOptions): Promise<EnvOf<D>> {
    process.title = this.processTitle;
    return runAsync(buildEnvironment(contextOf(this), options ?? {})) as Promise<EnvOf<D>>;
  }

  /** Respawns if node flags need it; otherwise preloads, makes the config loadable and calls back. */
  execute<E extends Env>(env: E, callback: ExecuteCallback<this, E>): void;
  execute<E extends Env>(env: E, forcedFlags: ForcedFlags, callback: ExecuteCallback<this, E>): void;
  execute(env: Env, second: ForcedFlags | ExecuteCallback<this>, third?: ExecuteCallback<this>): unknown {
    if (env.completion && this.completions) return this.completions(env.completion as string);
    const callback = typeof second === 'function' ? second : third;
    assertCallback(callback);
    const report = reporterOf(this);
    applyNodeFlags(this, typeof second === 'function' ? undefined : second, report, (argv) => {
      start(this, env, report, () => callback.call(this, env, argv));
    });
    return undefined;
  }

  /** A whole bin: parses the command line, prepares, executes and calls `main` with the remaining arguments. */
  run(main: (this: this, env: EnvOf<D>, args: string[]) => unknown): Promise<void> {
    assertCallback(main);
    return lazy.run().run(this, contextOf(this), (env, args) => main.call(this, env as EnvOf<D>, args));
  }

  /** Follows everything that an env's settings came from. */
  watch(env: EnvOf<D>): Watcher<D> {
    return lazy.watch().watch(env);
  }

  /** Sets keys in a JSON, JSONC, YAML or INI file and leaves the rest as it is. `undefined` removes a key. */
  save(path: string, changes: Readonly<Record<string, unknown>>): void {
    lazy.save().save(this, path, changes);
  }

  /** Calls back with the flags that `v8flags` stands for. */
  handleFlags(callback: FlagsCallback): void {
    const { v8flags } = this;
    if (typeof v8flags === 'function') lazy.knownFlags().askForFlags(v8flags.bind(this), reporterOf(this), callback);
    else if (v8flags === true) lazy.knownFlags().askForFlags(lazy.v8flags(), reporterOf(this), callback);
    else process.nextTick(callback, null, v8flags || undefined);
  }

  /** Loads a module as the project at `folder` would. A module with top-level await gives a promise. */
  requireLocal(name: string, folder: string): unknown {
    return lazy.preload().preload(contextOf(this), name, folder);
  }

  /** Reads one file of any format. Its `extends` is not followed. */
  load(path: string): unknown {
    return runSync(lazy.configs().loadOneFile(contextOf(this), path));
  }

  /** Like `load`, and also waits for top-level await and promises. */
  async loadAsync(path: string): Promise<unknown> {
    return runAsync(lazy.configs().loadOneFile(contextOf(this), path));
  }

  /** Removes the require hooks that this instance installed for `transform` loaders and data files. */
  removeLoaders(): void {
    lazy.requireHooks().removeHooks(this);
  }
}

function reporterOf(liftoff: Emitter): Report {
  return (event, ...args) => liftoff.emit<string>(event, ...args);
}

/** @internal */
export function contextOf(liftoff: Tool & Emitter): Context {
  return createContext(liftoff, reporterOf(liftoff));
}
