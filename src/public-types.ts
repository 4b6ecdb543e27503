// The types of index.ts, as package.json gives them to tsc. Nothing here runs.
// From TypeScript 6 on, a project sees Node's types only if something asks for them.
/// <reference types="node" preserve="true" />
import { LiftoffError, type ErrorCode } from './base/liftoff-error';
import type { Command, CommandEnv, Commands } from './base/types/commands';
import type { Changes, Config, DeclaredChanges } from './base/types/config';
import type { Explanation, Loaded, Shown } from './base/types/explanation';
import type {
  CommonOptions,
  CosmiconfigResult,
  DefaultLoaderKey,
  Loader as ExplorerLoader,
  LoaderResult,
  Loaders,
  LoadersSync,
  LoaderSync,
  Options as ExplorerOptions,
  OptionsSync,
  PublicExplorer,
  PublicExplorerBase,
  PublicExplorerSync,
  SearchStrategy,
  Transform,
  TransformSync,
} from './base/types/explorer';
import type { ImportedFile, ImportFileOptions } from './base/types/import-file';
import type {
  ChangedKeys,
  Config as MergedConfig,
  Env,
  EnvOf,
  Events,
  Extensions,
  FlagsCallback,
  ForcedFlags,
  FoundConfig,
  Loader,
  Manifest,
  ModuleLoader,
  Options,
  ParseLoader,
  PathSpec,
  Place,
  PrepareOptions,
  Scope,
  StopAt,
  TransformLoader,
  Variables,
  Watcher,
} from './base/types/options';
import type {
  Below,
  CustomSource,
  Declaration,
  Declarations,
  FlagDescription,
  FolderSource,
  Named,
  Origin,
  Problem,
  Resolver,
  Schema,
  Settings,
  Situation,
  UsedBy,
  WithSettings,
} from './base/types/settings';
import {
  getDefaultSearchPlaces,
  getDefaultSearchPlacesSync,
  globalConfigSearchPlaces,
  globalConfigSearchPlacesSync,
} from './config/explorer/places';
import { Liftoff as Launcher, type LaunchOptions } from './legacy/adapter';
import type { ExecuteCallback } from './liftoff';

/** @deprecated It is the declaration itself. */
type Checked<D> = D;
/** @deprecated Use `Options`. */
type CheckedOptions<D extends Declarations, ConfigName extends string | false = string> = Options<D, ConfigName>;

// `NoMain` is never given. It is `false` in a call and `unknown` under `ConstructorParameters`, whose result programs
// take for `Options`, where `configName` is a string. With two overloads instead, no error would name its option.
/** The launcher of one tool. */
declare class Liftoff<const D extends Declarations = Declarations, const NoMain = false> extends Launcher<D> {
  /** Makes the launcher of one tool, as in `new Liftoff({ name: 'hacker' })`. Nothing is read until a method is called. */
  constructor(options?: Options<D, string | (NoMain extends false ? NoMain : never)>);
  /** Every extension that interpret knows, and those that need no loader. */
  static extensions: Extensions;
}

/** Makes an explorer that searches for a tool's config and loads it, as cosmiconfig's does. */
declare function cosmiconfig(moduleName: string, options?: Readonly<Partial<ExplorerOptions>>): PublicExplorer;
/** The same without promises. It loads ES modules too, unless they use top-level await. */
declare function cosmiconfigSync(moduleName: string, options?: Readonly<Partial<OptionsSync>>): PublicExplorerSync;
declare const defaultLoaders: Readonly<Record<DefaultLoaderKey, ExplorerLoader>>;
declare const defaultLoadersSync: Readonly<Record<DefaultLoaderKey, LoaderSync>>;

/** Runs one JavaScript or TypeScript file as it is on disk now, and gives all its exports. */
declare function importFile(path: string, options?: ImportFileOptions): Promise<ImportedFile>;
/** The same without a promise, for a file with no top-level await. */
declare function importFileSync(path: string, options?: ImportFileOptions): ImportedFile;

/** cosmiconfig's types whose names are taken by the launcher's. */
declare namespace cosmiconfig {
  type Config = LoaderResult;
  export type { Config, ExplorerLoader as Loader, ExplorerOptions as Options };
}

// In an author's declarations tsc names a type by its export here, and failing that by a path inside dist/. It does not
// see through `type A = B`, so these are re-exports, and they include the types that are only ever inferred.
declare namespace Liftoff {
  export { Liftoff, LiftoffError, importFile, importFileSync };
  export { cosmiconfig, defaultLoaders, getDefaultSearchPlaces, globalConfigSearchPlaces };
  export { cosmiconfigSync, defaultLoadersSync, getDefaultSearchPlacesSync, globalConfigSearchPlacesSync };
  export type {
    Changes,
    DeclaredChanges,
    Checked,
    Config,
    Explanation,
    Loaded,
    Shown,
    ChangedKeys,
    CheckedOptions,
    MergedConfig,
    Env,
    EnvOf as LiftoffEnv,
    Events,
    Extensions,
    FlagsCallback,
    ForcedFlags,
    FoundConfig,
    Loader,
    Manifest,
    ModuleLoader,
    Options,
    ParseLoader,
    PathSpec,
    Place,
    PrepareOptions,
    Scope,
    StopAt,
    TransformLoader,
    Variables,
    Watcher,
    Below,
    CustomSource as Source,
    Declaration,
    Declarations,
    FlagDescription,
    FolderSource,
    Named,
    Origin,
    UsedBy,
    Problem,
    Resolver,
    Schema,
    Settings,
    Situation,
    WithSettings,
    ErrorCode,
    LaunchOptions,
    ExecuteCallback,
    CommonOptions,
    CosmiconfigResult,
    DefaultLoaderKey,
    LoaderResult,
    Loaders,
    LoadersSync,
    LoaderSync,
    OptionsSync,
    PublicExplorer,
    PublicExplorerBase,
    PublicExplorerSync,
    SearchStrategy,
    Transform,
    TransformSync,
    Command,
    Commands,
    CommandEnv,
    ImportedFile,
    ImportFileOptions,
  };
}

export = Liftoff;
