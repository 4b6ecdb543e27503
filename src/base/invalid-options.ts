import { LiftoffError } from './liftoff-error';
import { show } from './show';

export function invalidOption(name: string, expected: string, value: unknown, verb = 'is'): LiftoffError {
  const message = `The ${name} option must be ${expected}, but ${verb} ${show(value)}.`;
  return new LiftoffError('LIFTOFF_INVALID_OPTION', message);
}

export function notAnObject(options: unknown): LiftoffError {
  const message = `The options must be an object such as { name: 'hacker' }, but are ${show(options)}.`;
  return new LiftoffError('LIFTOFF_INVALID_OPTION', message);
}

export function missingName(option: string, name: unknown): LiftoffError {
  const message = `You must specify a ${option}. The name option would supply it, but is ${show(name)}.`;
  return new LiftoffError('LIFTOFF_INVALID_OPTION', message);
}

export function missingCallback(): LiftoffError {
  return new LiftoffError('LIFTOFF_INVALID_ARGUMENT', 'You must provide a callback function.');
}
