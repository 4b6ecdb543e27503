import type { Stats } from 'node:fs';
import type { Host } from '../base/context';
import type { LiftoffError } from '../base/liftoff-error';
import { onDemand } from '../base/node/on-demand';
import { statOf } from './folders';

const warningsModule = onDemand(() => import('./warnings'));

const STICKY_AND_WORLD_WRITABLE = 0o1002;

export function isShared(folder: Stats | undefined): boolean {
  return ((folder?.mode ?? 0) & STICKY_AND_WORLD_WRITABLE) === STICKY_AND_WORLD_WRITABLE;
}

/** Anyone can put a file in a folder such as /tmp, and loading it would run their code as this user. */
export function distrustOf(folder: string, file: string): LiftoffError | undefined {
  return isShared(statOf(folder)) ? warningsModule().strangersConfig(folder, file) : undefined;
}

/** The same, with a warning for a file that is passed over. */
export function isTrusted({ report }: Host, folder: string, file: string): boolean {
  const warning = distrustOf(folder, file);
  if (warning) report('warning', warning);
  return !warning;
}
