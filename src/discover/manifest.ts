import fs from 'node:fs';
import * as lazy from '../lazy';
import type { LiftoffError } from '../liftoff-error';
import type { Manifest, StopAt } from '../types';
import { isPlainObject } from '../values';
import { childOf, foldersUp } from './folders';

export type OnBadManifest = (warning: LiftoffError) => void;

function manifestPathIn(folder: string): string {
  return childOf(folder, 'package.json');
}

/** The folder's package.json, or `{}`. A broken one throws, unless `onBad` takes the error. */
export function readManifest(folder: string, onBad?: OnBadManifest): Manifest {
  const file = manifestPathIn(folder);
  if (!fs.existsSync(file)) return {};
  try {
    const manifest: unknown = JSON.parse(fs.readFileSync(file, 'utf8').trimStart());
    return isPlainObject(manifest) ? manifest : {};
  } catch (cause) {
    const error = lazy.warnings().badManifest(file, cause);
    if (!onBad) throw error;
    onBad(error);
    return {};
  }
}

export function nearestPackageFolder(start: string, stopAt?: StopAt): string | undefined {
  for (const folder of foldersUp(start, stopAt)) {
    if (fs.existsSync(manifestPathIn(folder))) return folder;
  }
  return undefined;
}
