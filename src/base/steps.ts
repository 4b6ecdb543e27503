// A rule that may have to wait is written once, as a generator. `runSync` and `runAsync` drive it.
import { LiftoffError } from './liftoff-error';

interface Fork {
  sync: () => unknown;
  async: () => unknown;
}

export type Steps<T> = Generator<Fork, T, unknown>;

export function runSync<T>(steps: Steps<T>): T {
  let state = steps.next();
  while (!state.done) {
    let result: unknown;
    try {
      result = state.value.sync();
    } catch (error) {
      state = steps.throw(error);
      continue;
    }
    state = steps.next(result);
  }
  return state.value;
}

export async function runAsync<T>(steps: Steps<T>): Promise<T> {
  let state = steps.next();
  while (!state.done) {
    state = await Promise.resolve()
      .then(state.value.async)
      .then(
        (result) => steps.next(result),
        (error) => steps.throw(error),
      );
  }
  return state.value;
}

export function* fork<T>(sync: () => T, async: () => T | PromiseLike<T>): Steps<T> {
  return (yield { sync, async }) as T;
}

export function needsAsync(reason: string, path?: string, cause?: unknown): LiftoffError {
  const message = `${reason}, which prepare() and load() cannot wait for. The tool must use prepareAsync() or loadAsync().`;
  return new LiftoffError('LIFTOFF_ASYNC_REQUIRED', message, { path, cause });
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
    () => value,
  );
}
