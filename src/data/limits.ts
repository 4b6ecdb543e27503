import { LiftoffError } from '../base/liftoff-error';

export const MAX_BYTES = 16 * 1024 * 1024;
export const MAX_DEPTH = 200;
/** How many values YAML aliases may add to those that the file spells out. */
export const MAX_ALIASED_VALUES = 1_000_000;

export function overLimit(file: string, problem: string): LiftoffError {
  return new LiftoffError('LIFTOFF_LIMIT', `${file}: ${problem}`, { path: file });
}

export function tooDeep(file: string): LiftoffError {
  return overLimit(file, `values are nested more than ${MAX_DEPTH} levels deep, or contain themselves. Flatten them.`);
}

export function runawayAliases(file: string): LiftoffError {
  return overLimit(file, `YAML aliases expand to more than ${MAX_ALIASED_VALUES} values. Use fewer of them.`);
}
