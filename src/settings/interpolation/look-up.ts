import type { Context } from '../../base/context';
import { runSync } from '../../base/steps';
import { isString } from '../../base/values';
import { overLimit } from '../../data/limits';
import type { Dotenv, Environment } from '../files/dotenv';
import { countExpansion } from '../files/budget';
import { InterpolationError } from './error';
import { interpolate, type Scope } from './interpolate';

/** Hears what a value needs. */
export interface Needs {
  context: Context;
  onUnset: (variable: string) => void;
  /** Each variable, file and resolver's argument that is looked up is added to this. */
  inputs: Set<string>;
}

/** A variable of a .env file that is being expanded. */
export interface Definition {
  name: string;
  dotenv: Dotenv;
}

/** A variable's value: the process's, else that of the last .env file that has it. */
export function lookUp(
  environment: Environment,
  name: string,
  needs: Needs,
  within: readonly Definition[] = [],
): string | undefined {
  needs.inputs.add(name);
  const own = environment.process[name];
  if (isString(own)) return own;
  // `A=${A}:more` builds on the file before it.
  const inner = within.findLast((each) => each.name === name);
  const files = environment.dotenvs.slice(0, inner && environment.dotenvs.indexOf(inner.dotenv));
  const dotenv = files.findLast(({ variables }) => Object.hasOwn(variables, name));
  if (dotenv) return valueOf(environment, { name, dotenv }, needs, within);
  if (inner && inner !== within.at(-1)) {
    throw new InterpolationError(
      () => `needs variables that need each other: ${[...within.map((each) => each.name), name].join(' → ')}`,
    );
  }
  return undefined;
}

export function valueOf(
  environment: Environment,
  definition: Definition,
  needs: Needs,
  within: readonly Definition[] = [],
): string {
  const { name, dotenv } = definition;
  const text = dotenv.variables[name] ?? '';
  if (!dotenv.expanding.has(name)) return text;
  const scope: Scope = {
    context: needs.context,
    file: dotenv.path,
    onUnset: needs.onUnset,
    variable: (other) => lookUp(environment, other, needs, [...within, definition]),
  };
  // Each use parses the text anew, and most of it may be a default that is not needed.
  if (within.length > 0) countExpansion(needs.context, text.length, dotenv.path);
  try {
    return runSync(interpolate(text, scope));
  } catch (error) {
    const isOutOfStack = error instanceof RangeError && within.length === 0;
    throw isOutOfStack ? overLimit(dotenv.path, `${name} needs too long a chain of other variables.`) : error;
  }
}
