// A rule that may have to wait is written once, as a generator. `runSync` and `runAsync` drive it.

interface Fork {
  sync: () => unknown;
  async: () => unknown;
  /** Otherwise `async` is called a tick later, so that the caller's own code goes on first. */
  startsAtOnce: boolean;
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
    const { async, startsAtOnce } = state.value;
    const started = startsAtOnce ? new Promise((resolve) => resolve(async())) : Promise.resolve().then(async);
    state = await started.then(
      (result) => steps.next(result),
      (error) => steps.throw(error),
    );
  }
  return state.value;
}

export function* fork<T>(sync: () => T, async: () => T | PromiseLike<T>, startsAtOnce = false): Steps<T> {
  return (yield { sync, async, startsAtOnce }) as T;
}
