import path from 'node:path';
import type { LiftoffError } from '../../base/liftoff-error';
import { isFile } from '../../discover/folders';
import { remembered } from '../lookups';
import { ownership } from '../ownership';
import { readProject, type Project, type Tsconfig } from './read';

interface Found {
  project: Project;
  /** Kept, since the configs of several launchers may share a tsconfig, and each must hear of them. */
  faults: Map<string, LiftoffError>;
}

/** The tsconfig that governs a file. */
export function tsconfigFor(file: string): Tsconfig | undefined {
  const found = nearestTo(path.dirname(file));
  const tsconfig = found?.project(file);
  for (const fault of found?.faults.values() ?? []) ownership.warn(fault);
  return tsconfig;
}

const nearestTo = remembered((folder): Found | undefined => {
  // A project's tsconfig does not reach into its packages.
  if (path.basename(folder) === 'node_modules') return undefined;
  const candidate = path.join(folder, 'tsconfig.json');
  if (!isFile(candidate)) return path.dirname(folder) === folder ? undefined : nearestTo(path.dirname(folder));
  const faults: Found['faults'] = new Map();
  return { faults, project: readProject(candidate, (fault) => faults.set(fault.message, fault)) };
});
