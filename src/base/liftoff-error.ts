import type { Problem } from './types/settings';

export type ErrorCode =
  | 'LIFTOFF_INVALID_OPTION'
  | 'LIFTOFF_INVALID_ARGUMENT'
  | 'LIFTOFF_CONFIG_LOAD'
  | 'LIFTOFF_SYNTAX'
  | 'LIFTOFF_ENCODING'
  | 'LIFTOFF_LIMIT'
  | 'LIFTOFF_ASYNC_REQUIRED'
  | 'LIFTOFF_EXTENDS_NOT_FOUND'
  | 'LIFTOFF_EXTENDS_CYCLE'
  | 'LIFTOFF_EXTENDS_INVALID'
  | 'LIFTOFF_NODE_FLAGS'
  | 'LIFTOFF_RESPAWN'
  | 'LIFTOFF_INVALID_SETTINGS'
  | 'LIFTOFF_SOURCE'
  | 'LIFTOFF_SAVE'
  | 'LIFTOFF_WATCH'
  | 'LIFTOFF_USAGE'
  | 'LIFTOFF_UNKNOWN_SETTING'
  | 'LIFTOFF_NOT_FOR_FILES'
  | 'LIFTOFF_UNSET_VARIABLE'
  | 'LIFTOFF_UNTRUSTED_CONFIG'
  | 'LIFTOFF_AMBIGUOUS_CONFIG'
  | 'LIFTOFF_UNUSED_CONFIG'
  | 'LIFTOFF_BAD_TSCONFIG'
  | 'LIFTOFF_BAD_MANIFEST';

interface Details {
  path?: string | undefined;
  line?: number | undefined;
  column?: number | undefined;
  problems?: readonly Problem[];
  cause?: unknown;
}

/** Everything that this package throws, and every `warning`. */
export class LiftoffError extends Error {
  /** Stable across releases, unlike the message. */
  readonly code: ErrorCode;
  /** The file at fault, where there is one. */
  readonly path: string | undefined;
  /** The line in that file, counted from 1. */
  readonly line?: number;
  /** The column in that line, counted from 1. */
  readonly column?: number;
  /** Each bad value of a `LIFTOFF_INVALID_SETTINGS`. */
  readonly problems?: readonly Problem[];

  /** A tool's `main` may throw one with the code `LIFTOFF_USAGE`, which `run` prints with a pointer to `--help`. */
  constructor(code: ErrorCode, message: string, { cause, ...details }: Details = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    Object.assign(this, details);
  }

  override get name(): string {
    return 'LiftoffError';
  }
}
