import { LiftoffError } from '../base/liftoff-error';
import { MAX_DEPTH } from '../data/limits';

export function circular(file: string, chain: readonly string[]): LiftoffError {
  const message = `We encountered a circular extend for file: ${file}. Please remove the recursive extends.`;
  return new LiftoffError('LIFTOFF_EXTENDS_CYCLE', `${message}\n  ${[...chain, file].join('\n  extends ')}`, {
    path: file,
  });
}

export function tooLong(file: string): LiftoffError {
  const message = `${file}: "extends" goes more than ${MAX_DEPTH} files deep. Join some of the files.`;
  return new LiftoffError('LIFTOFF_LIMIT', message, { path: file });
}
