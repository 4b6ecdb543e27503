import fs from 'node:fs';
import { LiftoffError } from '../../base/liftoff-error';
import { messageOf } from '../../base/values';

const OWN_FAULTS: readonly string[] = ['LIFTOFF_SYNTAX', 'LIFTOFF_ENCODING', 'LIFTOFF_LIMIT', 'LIFTOFF_ASYNC_REQUIRED'];

/** Starts with liftoff's message, and goes on to say what is wrong. */
export function loadError(file: string, cause: unknown, advice?: string): LiftoffError {
  if (isOwnFault(cause)) {
    const { code, message, path, line, column } = cause;
    return new LiftoffError(code, `${headingFor(file)}\n${message}`, {
      path,
      line,
      column,
      cause: cause.cause ?? cause,
    });
  }
  const lines = [headingFor(file), fs.existsSync(file) ? messageOf(cause) : 'There is no such file.', advice];
  return new LiftoffError('LIFTOFF_CONFIG_LOAD', lines.filter(Boolean).join('\n'), { path: file, cause });
}

export function headingFor(file: string): string {
  return `Encountered error when loading config file: ${file}`;
}

/** Whether an error is one of ours that has its place and its reason already. */
export function isOwnFault(error: unknown): error is LiftoffError {
  return error instanceof LiftoffError && OWN_FAULTS.includes(error.code);
}
