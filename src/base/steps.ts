// A rule that may have to wait is written once, as a generator. `runSync` and `runAsync` drive it.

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
