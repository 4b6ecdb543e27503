import type { ChildProcess } from 'node:child_process';
import type { EventEmitter } from 'node:events';
import type { LiftoffError } from '../liftoff-error';
import type { Checked } from './config';
import type { CustomSource, Declarations, FolderSource, Resolver, Schema, WithSettings } from './settings';

/** A module that teaches `require` a language, in the form of interpret's table. */
export interface ModuleLoader {
  module: string;
  register?(hook: unknown, config?: unknown): unknown;
}

/** Turns a data file's text into its value. */
export interface ParseLoader {
  parse(text: string, path: string): unknown;
}

/** Turns a source file's text into CommonJS. */
export interface TransformLoader {
  transform(source: string, path: string): string;
}

export type Loader = string | ModuleLoader | ParseLoader | TransformLoader;

/** File extensions in order of preference, each with the loaders to try. `null` means that it needs none. */
export type Extensions = Readonly<Record<string, Loader | readonly Loader[] | null | undefined>>;

/** Where a config file may be. */
export interface PathSpec {
  path?: string | undefined;
  name?: string | undefined;
  extensions?: string | readonly string[] | Extensions | undefined;
  cwd?: string | undefined;
  findUp?: boolean | undefined;
}

export type Place = string | PathSpec;
export type StopAt = string | ((folder: string) => boolean);
export type FlagsCallback = (error: unknown, flags?: readonly string[]) => void;
export type ForcedFlags = string | readonly string[] | undefined;

export interface Options<D extends Declarations = Declarations> {
  /** The default for `processTitle`, `moduleName` and, with "file" added, `configName`. */
  name?: string | undefined;
  processTitle?: string | undefined;
  /** The package to find in the user's project. */
  moduleName?: string | undefined;
  /** The main config's name without its extension, in any letter case. May be a glob. `false` for no main config. */
  configName?: string | false | undefined;
  extensions?: Extensions | readonly string[] | undefined;
  /** More folders to search upward from, after the working folder. */
  searchPaths?: readonly string[] | undefined;
  /** The last folder that a search for configs visits, or a function that is true of it. */
  stopAt?: StopAt | undefined;
  /** Files to load into `env.config`. An object is the form of liftoff 2 to 4. */
  configFiles?:
    readonly Place[] | Readonly<Record<string, readonly Place[] | Readonly<Record<string, Place>>>> | undefined;
  /** The flags that go to node instead of the tool; `true` for all that this Node knows. */
  v8flags?: boolean | readonly string[] | ((callback: FlagsCallback) => void) | undefined;
  /** Flags that stay with the tool even where node knows them. */
  ownFlags?: readonly string[] | undefined;
  /** `'replace'` leaves no parent process, where Node has `process.execve`. */
  respawn?: 'child' | 'replace' | undefined;
  completions?: ((completion: string) => unknown) | undefined;

  /** Declares the settings that become `env.settings`. */
  settings?: D | undefined;
  /** More layers, above the files and below `.env`. A later one wins. */
  sources?: readonly (CustomSource | FolderSource)[] | undefined;
  /** More `${name:argument}` forms for data files. */
  resolvers?: Readonly<Record<string, Resolver>> | undefined;
  /** Checks the settings together. What it returns is not used. */
  schema?: Schema | undefined;

  /** `false` reads no `.env`. `'cascade'` also reads `.env.local` and those of the profiles, and expands `${VAR}`. */
  dotenv?: boolean | 'cascade' | undefined;
  /** Names a flag of `run` that chooses the profiles, such as `'env'`. */
  profileFlag?: string | undefined;

  /** For `--version`. The default is the version of the package that the running script belongs to. */
  version?: string | undefined;
  /** For `--help`. */
  description?: string | undefined;
  /** With `false`, `run` passes unknown flags to the tool among its arguments. */
  strict?: boolean | undefined;
  /** Makes `run` hand over to the bin of the project's own install. */
  preferLocal?: boolean | undefined;
}

export interface CheckedOptions<D extends Declarations> extends Omit<Options, 'settings'> {
  /** Declares the settings that become `env.settings`. */
  settings?: Checked<D> | undefined;
}

/** The options, with their defaults filled in. */
export interface Tool<D extends Declarations = Declarations> extends Options<D> {
  processTitle: string;
  moduleName: string;
  /** Empty for a tool with no main config. */
  configName: string;
  extensions: Extensions;
  searchPaths: string[];
}

export type Variables = Readonly<Record<string, string | undefined>>;

export interface PrepareOptions {
  cwd?: string | undefined;
  configPath?: string | undefined;
  preload?: string | readonly string[] | undefined;
  completion?: string | boolean | undefined;
  /** The top layer of settings, as the tool's own argument parser returns it. */
  flags?: object | undefined;
  /** The profiles, in place of those that the variables name. */
  profiles?: string | readonly string[] | undefined;
  /** Runs script configs again, though Node has them in its cache. */
  reload?: boolean | undefined;
  /** For tests: stands in for `process.env` in this launch, and so also names the home and XDG folders. */
  variables?: Variables | undefined;
}

/** The layer of settings whose file `save` writes. */
export interface Scope {
  scope: 'user' | 'project';
  /** The folder to look for the project from. The default is the process's. */
  cwd?: string | undefined;
}

/** What `searchConfig` found. */
export interface FoundConfig {
  /** The file's value or default export as it is, be it an object, a list or a function. */
  config: unknown;
  /** The file's absolute path. */
  filepath: string;
}

export interface Manifest {
  name?: string;
  version?: string;
  main?: string;
  [key: string]: unknown;
}

export type Config = Record<string, unknown>;

export interface Env {
  cwd: string;
  preload: string[];
  completion: string | boolean | undefined;
  configNameSearch: string[];
  configPath: string | null;
  configBase: string | undefined;
  modulePath: string | undefined;
  modulePackage: Manifest;
  /** One path for each entry of the `configFiles` option; keyed by name if the option is. */
  configFiles: (string | null)[] & Record<string, Record<string, string | null>>;
  /** The contents of `configFiles`, merged through `extends`. */
  config: Config[] & Record<string, Config>;
}

/** The env of a tool, with `settings` and `origins` if it declares any. */
export type EnvOf<D> = string extends keyof D
  ? Env & { settings?: Readonly<Record<string, unknown>>; origins?: Partial<WithSettings<D>['origins']> }
  : Env & WithSettings<D>;

/** A list of declared keys, whose `includes` and the like take any string. */
export type ChangedKeys<D> = (keyof D & string)[] & Pick<string[], 'includes' | 'indexOf' | 'lastIndexOf' | 'concat'>;

export interface Watcher<D = Declarations> extends EventEmitter {
  on(event: 'change', listener: (env: EnvOf<D>, changedKeys: ChangedKeys<D>) => void): this;
  on(event: 'error', listener: (error: LiftoffError) => void): this;
  once(event: 'change', listener: (env: EnvOf<D>, changedKeys: ChangedKeys<D>) => void): this;
  once(event: 'error', listener: (error: LiftoffError) => void): this;
  /** Stops watching, so that the process can exit. */
  close(): void;
}

export interface Events {
  'preload:before'(name: string): void;
  'preload:success'(name: string, module: unknown): void;
  'preload:failure'(name: string, error: Error): void;
  'loader:success'(name: string, module: unknown): void;
  'loader:failure'(name: string, error: Error): void;
  /** `child` is this very process when it is about to be replaced. */
  respawn(flags: string[], child: ChildProcess | NodeJS.Process): void;
  warning(warning: LiftoffError): void;
  /** Liftoff 2 and 3's name for `preload:success` and `loader:success`. */
  require(name: string, module: unknown): void;
  /** Liftoff 2 and 3's name for `preload:failure` and `loader:failure`. */
  requireFail(name: string, error: Error): void;
}
