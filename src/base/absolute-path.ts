import path from 'node:path';
import { LiftoffError } from './liftoff-error';
import { show } from './show';
import { isString } from './values';

/** Checks a path that a method was given. `purpose` ends the words "The path to". */
export function absolutePath(given: unknown, purpose: string): string {
  if (isString(given)) return path.resolve(given);
  throw new LiftoffError('LIFTOFF_INVALID_ARGUMENT', `The path to ${purpose} must be a string, but is ${show(given)}.`);
}
