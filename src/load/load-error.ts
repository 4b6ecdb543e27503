import fs from 'node:fs';
import { LiftoffError } from '../base/liftoff-error';
import { messageOf } from '../base/values';
import { isFile } from '../discover/folders';

const OWN_FAULTS: readonly string[] = ['LIFTOFF_SYNTAX', 'LIFTOFF_ENCODING', 'LIFTOFF_LIMIT', 'LIFTOFF_ASYNC_REQUIRED'];

/** Starts with liftoff's message, and goes on to say what is wrong. */
export function loadError(file: string, cause: unknown, advice?: string): LiftoffError {
  const heading = `Encountered error when loading config file: ${file}`;
  if (cause instanceof LiftoffError && OWN_FAULTS.includes(cause.code)) {
    const { code, message, path, line, column } = cause;
    return new LiftoffError(code, `${heading}\n${message}`, { path, line, column, cause: cause.cause ?? cause });
  }
  const lines = [heading, reasonFor(file, cause), advice].filter(Boolean);
  return new LiftoffError('LIFTOFF_CONFIG_LOAD', lines.join('\n'), { path: file, cause });
}

function reasonFor(file: string, cause: unknown): string {
  if (!fs.existsSync(file)) return 'There is no such file.';
  if (cause instanceof SyntaxError && isFile(file) && fs.readFileSync(file).includes(0)) {
    return `${file}:1:1: the file is saved as UTF-16, which Node cannot run. Save it as UTF-8.`;
  }
  // Without the stack, which messages leave out, this is all that tells the reader where to look.
  const stack = cause instanceof Error ? (cause.stack ?? '') : '';
  const start = stack.indexOf(`${file}:`);
  const position = start === -1 ? undefined : /^\d+(?::\d+)?/.exec(stack.slice(start + file.length + 1))?.[0];
  return position ? `${file}:${position}: ${messageOf(cause)}` : messageOf(cause);
}
