import { Liftoff as Launcher, type LaunchOptions as Launch } from './legacy/adapter';
import { allowCallWithoutNew } from './legacy/call-without-new';
import { LiftoffError as Failure, type ErrorCode as Code } from './liftoff-error';
import type * as types from './types';

const Callable = allowCallWithoutNew(Launcher);
const Liftoff = Object.assign(Callable, { Liftoff: Callable, LiftoffError: Failure });
type Liftoff = Launcher;

declare namespace Liftoff {
  export type Liftoff = Launcher;
  export type LiftoffError = Failure;
  export type ErrorCode = Code;
  export type Options = types.Options;
  export type PrepareOptions = types.PrepareOptions;
  export type LaunchOptions = Launch;
  export type LiftoffEnv = types.Env;
  export type Events = types.Events;
  export type Extensions = types.Extensions;
  export type Loader = types.Loader;
  export type PathSpec = types.PathSpec;
}

export = Liftoff;
