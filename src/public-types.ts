// The types of index.ts, as package.json gives them to tsc. Nothing here runs.
// From TypeScript 6 on, a project sees Node's types only if something asks for them.
/// <reference types="node" preserve="true" />
import { LiftoffError, type ErrorCode } from './base/liftoff-error';
import type { Changes, Checked, Config } from './base/types/config';
import type { Explanation, Loaded, Shown } from './base/types/explanation';
import type {
  ChangedKeys,
  CheckedOptions,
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
  WithSettings,
} from './base/types/settings';
import { Liftoff as Launcher, type LaunchOptions } from './legacy/adapter';
import type { ExecuteCallback } from './liftoff';

/** The launcher of one tool. */
declare class Liftoff<const D extends Declarations = Declarations> extends Launcher<D> {
  /** Every extension that interpret knows, and those that need no loader. */
  static extensions: Extensions;
}

// In an author's declarations tsc names a type by its export here, and failing that by a path inside dist/. It does not
// see through `type A = B`, so these are re-exports, and they include the types that are only ever inferred.
declare namespace Liftoff {
  export { Liftoff, LiftoffError };
  export type {
    Changes,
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
    Problem,
    Resolver,
    Schema,
    Settings,
    Situation,
    WithSettings,
    ErrorCode,
    LaunchOptions,
    ExecuteCallback,
  };
}

export = Liftoff;
