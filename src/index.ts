// From TypeScript 6 on, a project sees Node's types only if something asks for them.
/// <reference types="node" preserve="true" />
import { deferred } from './base/deferred';
import { LiftoffError as Failure, type ErrorCode as Code } from './base/liftoff-error';
import { onDemand } from './base/node/on-demand';
import type { Config as ConfigOf } from './base/types/config';
import type * as types from './base/types/options';
import type * as settings from './base/types/settings';
import { Liftoff as Launcher, type LaunchOptions as Launch } from './legacy/adapter';
import { allowCallWithoutNew } from './legacy/call-without-new';

const allExtensionsModule = onDemand<typeof import('./load/all-extensions')>(() => require('./load/all-extensions'));

const Callable = Object.assign(allowCallWithoutNew(Launcher), {
  /** Every extension that interpret knows, and those that need no loader. */
  extensions: deferred<types.Extensions>(() => allExtensionsModule().allExtensions()),
});
const Liftoff = Object.assign(Callable, { Liftoff: Callable, LiftoffError: Failure });
type Liftoff<D extends settings.Declarations = settings.Declarations> = Launcher<D>;

declare namespace Liftoff {
  export type Liftoff<D extends Declarations = Declarations> = Launcher<D>;
  export type LiftoffError = Failure;
  export type ErrorCode = Code;
  export type Options<D extends Declarations = Declarations> = types.Options<D>;
  export type PrepareOptions = types.PrepareOptions;
  export type LaunchOptions = Launch;
  export type LiftoffEnv<D extends Declarations = Declarations> = types.EnvOf<D>;
  export type Events = types.Events;
  export type Extensions = types.Extensions;
  export type Loader = types.Loader;
  export type FoundConfig = types.FoundConfig;
  export type PathSpec = types.PathSpec;
  export type Declarations = settings.Declarations;
  export type Settings<D> = settings.Settings<D>;
  export type Config<D> = ConfigOf<D>;
  export type Origin = settings.Origin;
  export type Source = settings.CustomSource;
  export type Resolver = settings.Resolver;
  export type Watcher<D extends Declarations = Declarations> = types.Watcher<D>;
}

export = Liftoff;
