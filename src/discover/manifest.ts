import fs from 'node:fs';
import path from 'node:path';
import type { LiftoffError } from '../base/liftoff-error';
import { onDemand } from '../base/node/on-demand';
import type { Manifest, StopAt } from '../base/types/options';
import { isPlainObject } from '../base/values';
import { childOf, exists, foldersUp } from './folders';

const warningsModule = onDemand(() => import('./warnings'));

export type OnBadManifest = (warning: LiftoffError) => void;

function manifestPathIn(folder: string): string {
  return childOf(folder, 'package.json');
}

/** The folder's package.json, or `{}`. A broken one throws, unless `onBad` takes the error. */
export function readManifest(folder: string, onBad?: OnBadManifest): Manifest {
  const file = manifestPathIn(folder);
  if (!exists(file)) return {};
  try {
    const manifest: unknown = JSON.parse(fs.readFileSync(file, 'utf8').trimStart());
    return isPlainObject(manifest) ? manifest : {};
  } catch (cause) {
    const error = warningsModule().badManifest(file, cause);
    if (!onBad) throw error;
    onBad(error);
    return {};
  }
}

/** The folder whose package.json gives the files in a folder their type and their `#imports`, as Node finds it. */
export function packageScopeOf(start: string): string | undefined {
  const isEnd = (folder: string): boolean => path.basename(folder) === 'node_modules';
  const scope = nearestPackageFolder(start, isEnd);
  return scope === undefined || isEnd(scope) ? undefined : scope;
}

export function nearestPackageFolder(start: string, stopAt?: StopAt): string | undefined {
  for (const folder of foldersUp(start, stopAt)) {
    if (exists(manifestPathIn(folder))) return folder;
  }
  return undefined;
}
