import fs from 'node:fs';
import type { Context } from '../context';
import * as lazy from '../lazy';

const STICKY_AND_WORLD_WRITABLE = 0o1002;

/** Anyone can put a file in a folder such as /tmp, and loading it would run their code as this user. */
export function isTrusted({ report }: Context, folder: string, file: string): boolean {
  const mode = fs.statSync(folder, { throwIfNoEntry: false })?.mode ?? 0;
  if ((mode & STICKY_AND_WORLD_WRITABLE) !== STICKY_AND_WORLD_WRITABLE) return true;
  const warning = lazy.warnings().strangersConfig(folder, file);
  if (warning) report('warning', warning);
  return !warning;
}
