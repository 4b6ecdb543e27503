import fs from 'node:fs';
import path from 'node:path';
import type { Context } from '../context';
import { LiftoffError } from '../liftoff-error';

const STICKY_AND_WORLD_WRITABLE = 0o1002;

/** Anyone can put a file in a folder such as /tmp, and loading it would run their code as this user. */
export function isTrusted({ report }: Context, folder: string, file: string): boolean {
  const user = process.getuid?.();
  const mode = fs.statSync(folder, { throwIfNoEntry: false })?.mode ?? 0;
  if (user === undefined || (mode & STICKY_AND_WORLD_WRITABLE) !== STICKY_AND_WORLD_WRITABLE) return true;
  // For `.config/tool.json` it is `.config` that a stranger could have made.
  const { uid } = fs.lstatSync(path.join(folder, path.relative(folder, file).split(path.sep)[0] ?? ''));
  if (uid === user || uid === 0) return true;
  const message =
    `Skipped ${file}: anyone can write to ${folder}, and this belongs to another user (uid ${uid}). ` +
    'If you trust it, give its path explicitly.';
  report('warning', new LiftoffError('LIFTOFF_UNTRUSTED_CONFIG', message, { path: file }));
  return false;
}
