import { LiftoffError } from './liftoff-error';
import { fork, type Steps } from './steps';
import { unlessStuck } from './stuck';

export const ASYNC_ADVICE = 'prepare() and load() cannot wait for. The tool must use prepareAsync() or loadAsync().';

export function needsAsync(reason: string, path?: string, cause?: unknown): LiftoffError {
  return new LiftoffError('LIFTOFF_ASYNC_REQUIRED', `${reason}, which ${ASYNC_ADVICE}`, { path, cause });
}

/** Awaits a value that may be a promise. `subject` names where it came from, for the error of a sync run. */
export function* settled<T>(value: T | PromiseLike<T>, subject: string, path?: string): Steps<T> {
  if (typeof (value as Partial<PromiseLike<T>> | null | undefined)?.then !== 'function') return value as T;
  return yield* fork<T>(
    () => {
      // The caller is about to hear the real fault; a later rejection must not crash it as well.
      Promise.resolve(value).catch(() => undefined);
      throw needsAsync(`${subject} gives a promise`, path);
    },
    () => unlessStuck(value as PromiseLike<T>, subject, path),
  );
}
