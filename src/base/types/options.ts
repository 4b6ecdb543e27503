import type { ChildProcess } from 'node:child_process';
import type { EventEmitter } from 'node:events';
import type { LiftoffError } from '../liftoff-error';
import type { CustomSource, Declarations, FolderSource, Resolver, Schema, WithSettings } from './settings';

/** A module that teaches `require` a language, in the form of interpret's table. */
export interface ModuleLoader {
  /** Its name, resolved from the working folder. */
  module: string;
  /** Called with its exports, if loading it is not enough. */
  register?(hook: unknown, config?: unknown): unknown;
}

/** Turns a data file's text into its value. */
export interface ParseLoader {
  /** Returns the value. What it throws becomes the cause of the error. */
  parse(text: string, path: string): unknown;
}

/** Turns a source file's text into CommonJS. */
export interface TransformLoader {
  /** Returns CommonJS source. */
  transform(source: string, path: string): string;
}

export type Loader = string | ModuleLoader | ParseLoader | TransformLoader;

/** File extensions in order of preference, each with the loaders to try. `null` means that it needs none. */
export type Extensions = Readonly<Record<string, Loader | readonly Loader[] | null | undefined>>;

/** Where a config file may be. */
export interface PathSpec {
  /** A folder, or with no `name` the file itself. `~` is the home folder. */
  path?: string | undefined;
  /** The file's name without its extension. */
  name?: string | undefined;
  /** The extensions to try. The default is the tool's. */
  extensions?: string | readonly string[] | Extensions | undefined;
  /** What `path` is relative to. The default is the starting folder. */
  cwd?: string | undefined;
  /** Also tries each folder above. */
  findUp?: boolean | undefined;
}

export type Place = string | PathSpec;
export type StopAt = string | ((folder: string) => boolean);
export type FlagsCallback = (error: unknown, flags?: readonly string[]) => void;
export type ForcedFlags = string | readonly string[] | undefined;

/** What `new Liftoff()` takes. `Options<D, false>` is for a tool with no main config. */
export interface Options<D extends Declarations = Declarations, ConfigName extends string | false = string> {
  /** The default for `processTitle`, `moduleName` and, with "file" added, `configName`. */
  name?: string | undefined;
  /** `prepare` sets `process.title` to it. */
  processTitle?: string | undefined;
  /** The package to find in the user's project. */
  moduleName?: string | undefined;
  /** The main config's name without its extension, in any letter case. May be a glob. `false` for no main config. */
  configName?: ConfigName | undefined;
  /** The extensions that a config may have, or a table of them with their loaders. The default is .js and .json. */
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
  /** `execute` calls it with `env.completion`, if that is set, and does nothing else. */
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

export type AnyOptions = Options<Declarations, string | false>;

/** The options, with their defaults filled in. */
export interface Tool<D extends Declarations = Declarations> extends Options<D> {
  /** What `prepare` sets `process.title` to. */
  processTitle: string;
  /** The package to find in the user's project. */
  moduleName: string;
  /** Empty for a tool with no main config. */
  configName: string;
  /** The extensions that a config may have, each with its loaders. */
  extensions: Extensions;
  /** More folders to search upward from, after the working folder. */
  searchPaths: string[];
}

export type Variables = Readonly<Record<string, string | undefined>>;

/** What one launch is told, usually from the command line. */
export interface PrepareOptions {
  /** The folder to start from. The default is that of `configPath`, or else the process's. */
  cwd?: string | undefined;
  /** The config to use in place of a search, relative to the process's folder. */
  configPath?: string | undefined;
  /** Modules for `execute` to load first. */
  preload?: string | readonly string[] | undefined;
  /** Becomes `env.completion`. */
  completion?: string | boolean | undefined;
  /** The layer of settings above the variables, as the tool's own argument parser returns it. */
  flags?: object | undefined;
  /** The tool's own values, above the flags, by dotted or nested key. A key that is no setting is an error. */
  overrides?: object | undefined;
  /** The profiles, in place of those that the variables name. */
  profiles?: string | readonly string[] | undefined;
  /** Runs script configs again, though Node has them in its cache. */
  reload?: boolean | undefined;
  /** For tests: stands in for `process.env` in this launch, and so also names the home and XDG folders. */
  variables?: Variables | undefined;
}

/** The layer of settings whose file `save` writes. */
export interface Scope {
  /** The user's own file, or the project's. */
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

/** The contents of a package.json. */
export interface Manifest {
  /** The package's name. */
  name?: string;
  /** The package's version. */
  version?: string;
  /** The package's entry, as it is written. */
  main?: string;
  [key: string]: unknown;
}

export type Config = Record<string, unknown>;

/** What `prepare` found. */
export interface Env {
  /** The `cwd` that was given, or else the main config's folder, or else the process's. */
  cwd: string;
  /** The modules that `execute` will load. */
  preload: string[];
  /** As it was given to `prepare`. */
  completion: string | boolean | undefined;
  /** `configName` with each of `extensions`. */
  configNameSearch: string[];
  /** The main config's absolute path, or null if there is none. */
  configPath: string | null;
  /** The main config's folder. */
  configBase: string | undefined;
  /** The entry of the project's own install of the tool, if it has one. */
  modulePath: string | undefined;
  /** That install's package.json, or `{}`. */
  modulePackage: Manifest;
  /** One path for each entry of the `configFiles` option; keyed by name if the option is. */
  configFiles: (string | null)[] & Record<string, Record<string, string | null>>;
  /** The contents of `configFiles`, merged through `extends`. */
  config: Config[] & Record<string, Config>;
}

/** The env of a tool, with `settings` and `origins` if it declares any. */
export type EnvOf<D = Declarations> = string extends keyof D
  ? Env & {
      /** The value of each setting, if the tool declares any. */
      settings?: Readonly<Record<string, unknown>>;
      /** Where each value came from, by the declared key. */
      origins?: Partial<WithSettings<D>['origins']>;
    }
  : Env & WithSettings<D>;

/** A list of declared keys, whose `includes` and the like take any string. It is last, since tsc infers from the last. */
export type ChangedKeys<D> = {
  /** With declared keys alone, the result has declared keys. */
  concat(
    ...keys: ((keyof D & string) | readonly (keyof D & string)[] | ConcatArray<keyof D & string>)[]
  ): (keyof D & string)[];
} & Pick<string[], 'includes' | 'indexOf' | 'lastIndexOf' | 'concat'> &
  (keyof D & string)[];

/** What `watch` gives. */
export interface Watcher<D = Declarations> extends EventEmitter {
  /** A value has changed. */
  on(event: 'change', listener: (env: EnvOf<D>, changedKeys: ChangedKeys<D>) => void): this;
  /** A reload has failed. The last good settings stand. */
  on(event: 'error', listener: (error: LiftoffError) => void): this;
  /** The next change. */
  once(event: 'change', listener: (env: EnvOf<D>, changedKeys: ChangedKeys<D>) => void): this;
  /** The next failed reload. */
  once(event: 'error', listener: (error: LiftoffError) => void): this;
  /** Stops watching, so that the process can exit. */
  close(): void;
}

/** The events of a launcher, each with its arguments. */
export interface Events {
  /** A preload is about to load. */
  'preload:before'(name: string): void;
  /** A preload has loaded. */
  'preload:success'(name: string, module: unknown): void;
  /** A preload has failed. The launch goes on. */
  'preload:failure'(name: string, error: Error): void;
  /** A loader was registered. */
  'loader:success'(name: string, module: unknown): void;
  /** A loader is broken, or none of those listed is installed. */
  'loader:failure'(name: string, error: Error): void;
  /** `child` is this very process when it is about to be replaced. */
  respawn(flags: string[], child: ChildProcess | NodeJS.Process): void;
  /** Something was passed over. A tool with settings that does not listen has it printed. */
  warning(warning: LiftoffError): void;
  /** Liftoff 2 and 3's name for `preload:success` and `loader:success`. */
  require(name: string, module: unknown): void;
  /** Liftoff 2 and 3's name for `preload:failure` and `loader:failure`. */
  requireFail(name: string, error: Error): void;
}
