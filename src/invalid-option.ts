import * as lazy from './lazy';
import { LiftoffError } from './liftoff-error';

export function invalidOption(name: string, expected: string, value: unknown, verb = 'is'): LiftoffError {
  const message = `The ${name} option must be ${expected}, but ${verb} ${lazy.show().show(value)}.`;
  return new LiftoffError('LIFTOFF_INVALID_OPTION', message);
}
