// The variables that a launch sees: the process's, or those that a tool's test gives in their place.
import type { Steps } from '../steps';
import type { Variables } from '../types/options';

/** Set only while a launch's own code is running, so that launches which wait side by side each see their own. */
let standIn: Variables | undefined;

export function currentVariables(): Variables {
  return standIn ?? process.env;
}

/** Runs steps with `variables`, if there are any, in place of the process's. */
export function* under<T>(variables: Variables | undefined, steps: Steps<T>): Steps<T> {
  if (!variables) return yield* steps;
  const within = <R>(action: () => R): R => {
    const before = standIn;
    standIn = variables;
    try {
      return action();
    } finally {
      standIn = before;
    }
  };
  const scoped: Pick<Steps<T>, 'next' | 'throw'> = {
    next: (value) => within(() => steps.next(value)),
    throw: (error) => within(() => steps.throw(error)),
  };
  return yield* { [Symbol.iterator]: () => scoped };
}
