import { createContext, type Context } from './base/context';
import { Emitter } from './base/emitter';
import { onDemand } from './base/node/on-demand';
import { under } from './base/node/variables';
import { runAsync, runSync } from './base/steps';
import type { Commands } from './base/types/commands';
import type { Changes, DeclaredChanges } from './base/types/config';
import type { Explanation } from './base/types/explanation';
import type {
  Options,
  Env,
  EnvOf,
  FlagsCallback,
  ForcedFlags,
  FoundConfig,
  PrepareOptions,
  Scope,
  Tool,
  Watcher,
} from './base/types/options';
import type { Declarations, FlagDescription, WithSettings } from './base/types/settings';
import { hostOf, throwRedacted } from './launch/launcher';
import { assertCallback, readOptions } from './launch/options';
import { execute } from './launch/pipeline';
import { prepare } from './launch/prepare';

const runModule = onDemand(() => import('./cli/run'));
const answersModule = onDemand(() => import('./cli/answers'));
const describeModule = onDemand(() => import('./settings/declaring/describe-flags'));
const methodsModule = onDemand(() => import('./settings/methods'));
const knownFlagsModule = onDemand(() => import('./respawn/known-flags'));
const preloadModule = onDemand(() => import('./load/preload'));
const oneFileModule = onDemand(() => import('./load/one-file'));
const searchModule = onDemand(() => import('./config/explorer/search-config'));
const requireHooksModule = onDemand(() => import('./load/hooks/require-hooks'));

export type ExecuteCallback<This, E = Env> = (this: This, env: E, argv: string[]) => unknown;

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type --
   The constructor copies the options onto the instance, and the interface says so. */
export interface Liftoff<D extends Declarations = Declarations> extends Tool<D> {}

/** The launcher of one tool. */
export class Liftoff<const D extends Declarations = Declarations> extends Emitter {
  /** Makes the launcher of one tool, as in `new Liftoff({ name: 'hacker' })`. Nothing is read until a method is called. */
  constructor(options?: Options<D, string | false>) {
    super();
    Object.assign(this, readOptions(options));
  }

  /** Finds and reads everything, without setting the process title. */
  buildEnvironment(options?: PrepareOptions): EnvOf<D> {
    return runSync(under(options?.variables, prepare(contextOf(this), options ?? {}))) as EnvOf<D>;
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
    return runAsync(under(options?.variables, prepare(contextOf(this), options ?? {}))) as Promise<EnvOf<D>>;
  }

  /** Respawns if node flags need it; otherwise preloads, makes the config loadable and calls back. */
  execute<E extends Env>(env: E, callback: ExecuteCallback<this, E>): void;
  /** The same, with node flags that must be in effect whether or not the user typed them. */
  execute<E extends Env>(env: E, forcedFlags: ForcedFlags, callback: ExecuteCallback<this, E>): void;
  execute(env: Env, second: ForcedFlags | ExecuteCallback<this>, third?: ExecuteCallback<this>): unknown {
    if (env.completion && this.completions) return this.completions(env.completion as string);
    const callback = typeof second === 'function' ? second : third;
    assertCallback(callback);
    execute(this, env, typeof second === 'function' ? undefined : second, (argv) => callback.call(this, env, argv));
    return undefined;
  }

  /** A whole bin: parses the command line, prepares, executes and calls `main` with the remaining arguments. */
  run(main: (this: this, env: EnvOf<D>, args: string[]) => unknown): Promise<void> {
    assertCallback(main);
    return runModule().run(this, (env, args) => main.call(this, env as EnvOf<D>, args));
  }

  /** `run` for a tool with several commands. It calls the `main` of the one that was typed. */
  runCommands<const Lists extends Record<string, unknown>>(commands: Commands<D, Lists, this>): Promise<void> {
    return runModule().runCommands(this, commands);
  }

  /** What `--explain=json` prints, for a tool with its own flag parser. A bad config is in the result, and not thrown. */
  async explain(options?: PrepareOptions): Promise<Explanation> {
    return (await answersModule().explanationOf(this, options ?? {})).explanation;
  }

  /** The settings of the project that a file lies in, under an env's variables, flags and explicit config. */
  settingsFor(env: EnvOf<D>, file: string): Promise<WithSettings<D>> {
    return methodsModule().settingsFor(env, file) as Promise<WithSettings<D>>;
  }

  /** Each setting that has a flag, for declaring them to a flag parser. */
  describeFlags(): FlagDescription<keyof D & string>[] {
    return describeModule().describeFlags(this);
  }

  /** A JSON Schema of the tool's settings file, for editors. */
  jsonSchema(): Record<string, unknown> {
    return methodsModule().jsonSchema(this);
  }

  /** Follows everything that an env's settings came from. */
  watch(env: EnvOf<D>): Watcher<D> {
    return methodsModule().watch(env);
  }

  /** Sets keys in a JSON, JSONC, YAML or INI file and leaves the rest as it is. `undefined` removes a key. */
  save(target: string | Scope, changes: Changes<D>): void;
  /** The same, with the declared keys. This is the form that `Parameters` gives. */
  save(target: string | Scope, changes: DeclaredChanges<D>): void;
  save(target: string | Scope, changes: Changes<D>): void {
    methodsModule().save(hostOf(this), target, changes);
  }

  /** Calls back with the flags that `v8flags` stands for. */
  handleFlags(callback: FlagsCallback): void {
    knownFlagsModule().listFlags(this.v8flags, hostOf(this), callback);
  }

  /** Loads a module as the project at `folder` would. A module with top-level await gives a promise. */
  requireLocal(name: string, folder: string): unknown {
    return preloadModule().preload(hostOf(this), name, folder);
  }

  /** Finds and loads the config that cosmiconfig would, from a folder or a file. The default is the working folder. */
  async searchConfig(from?: string): Promise<FoundConfig | null> {
    return searchModule()
      .searchConfig(hostOf(this), from)
      .catch((error) => throwRedacted(this, error));
  }

  /** Reads one file of any format. Its `extends` is not followed. */
  load(path: string): unknown {
    try {
      return runSync(oneFileModule().loadOneFile(contextOf(this), path));
    } catch (error) {
      return throwRedacted(this, error);
    }
  }

  /** Like `load`, and also waits for top-level await and promises. */
  async loadAsync(path: string): Promise<unknown> {
    return runAsync(oneFileModule().loadOneFile(contextOf(this), path)).catch((error) => throwRedacted(this, error));
  }

  /** Removes the require hooks that this instance installed for `transform` loaders and data files. */
  removeLoaders(): void {
    requireHooksModule().removeHooks(this);
  }
}

/** @internal */
export function contextOf(liftoff: Tool & Emitter): Context {
  return createContext(hostOf(liftoff));
}
