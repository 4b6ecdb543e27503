import fs from 'node:fs';
import path from 'node:path';
import { LiftoffError } from '../base/liftoff-error';
import { messageOf } from '../base/values';

export function ambiguousConfig(used: string, ignored: readonly string[]): LiftoffError {
  const message = `Using ${used} and ignoring ${ignored.join(', ')}. Keep only one of them.`;
  return new LiftoffError('LIFTOFF_AMBIGUOUS_CONFIG', message, { path: used });
}

/** The warning for a file in a shared folder, unless it belongs to this user or to root. */
export function strangersConfig(folder: string, file: string): LiftoffError | undefined {
  const user = process.getuid?.();
  // For `.config/tool.json` it is `.config` that a stranger could have made.
  const { uid } = fs.lstatSync(path.join(folder, path.relative(folder, file).split(path.sep)[0] ?? ''));
  if (user === undefined || uid === user || uid === 0) return undefined;
  const message =
    `Skipped ${file}: anyone can write to ${folder}, and this belongs to another user (uid ${uid}). ` +
    'If you trust it, give its path explicitly.';
  return new LiftoffError('LIFTOFF_UNTRUSTED_CONFIG', message, { path: file });
}

export function badManifest(file: string, cause: unknown): LiftoffError {
  const message = `${file} cannot be read: ${messageOf(cause)}. Mend it, or install the package again.`;
  return new LiftoffError('LIFTOFF_BAD_MANIFEST', message, { path: file, cause });
}
