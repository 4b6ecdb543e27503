import { createContext, type Context, type Report } from './context';
import { Emitter } from './emitter';
import { buildEnvironment } from './environment';
import * as lazy from './lazy';
import { assertCallback, readOptions } from './options';
import { applyNodeFlags } from './respawn/apply';
import { start } from './start';
import { runAsync, runSync } from './steps';
import type { Env, Extensions, FlagsCallback, ForcedFlags, Options, PrepareOptions, Tool } from './types';

export type ExecuteCallback<This> = (this: This, env: Env, argv: string[]) => unknown;

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type --
   The constructor copies the options onto the instance, and the interface says so. */
export interface Liftoff extends Tool {}

export class Liftoff extends Emitter {
  /** Every extension that interpret knows, and those that need no loader. */
  static get extensions(): Extensions {
    return lazy.allExtensions().ALL_EXTENSIONS;
  }

  constructor(options?: Options) {
    super();
    Object.assign(this, readOptions(options));
  }

  /** Finds and reads everything, without setting the process title. */
  buildEnvironment(options?: PrepareOptions): Env {
    return runSync(buildEnvironment(contextOf(this), options ?? {}));
  }

  /** Builds the env and calls back with it at once. */
  prepare(options: PrepareOptions | undefined, callback: (this: this, env: Env) => unknown): void {
    assertCallback(callback);
    process.title = this.processTitle;
    callback.call(this, this.buildEnvironment(options));
  }

  /** Like `prepare`, and also waits for top-level await and promises. */
  async prepareAsync(options?: PrepareOptions): Promise<Env> {
    process.title = this.processTitle;
    return runAsync(buildEnvironment(contextOf(this), options ?? {}));
  }

  /** Respawns if node flags need it; otherwise preloads, makes the config loadable and calls back. */
  execute(env: Env, callback: ExecuteCallback<this>): void;
  execute(env: Env, forcedFlags: ForcedFlags, callback: ExecuteCallback<this>): void;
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

function reporterOf(liftoff: Liftoff): Report {
  return (event, ...args) => liftoff.emit<string>(event, ...args);
}

/** @internal */
export function contextOf(liftoff: Liftoff): Context {
  return createContext(liftoff, reporterOf(liftoff));
}
