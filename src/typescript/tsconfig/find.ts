import path from 'node:path';
import type { LiftoffError } from '../../base/liftoff-error';
import { childOf, foldersUp, isFile } from '../../discover/folders';
import { forgetLookups } from '../lookups';
import { readProject, type Project, type Tsconfig } from './read';

type Warn = (warning: LiftoffError) => void;

// The loader serves the whole process, so a warning goes to the launcher that last asked for TypeScript.
let warn: Warn = (warning) => process.emitWarning(warning);
const projects = new Map<string, Project | undefined>();

/** Has tsconfig files read afresh from now on, and their faults sent to `onFault`. */
export function rereadTsconfigs(onFault: Warn): void {
  warn = onFault;
  projects.clear();
  forgetLookups();
}

/** The tsconfig that governs a file. */
export function tsconfigFor(file: string): Tsconfig | undefined {
  const folder = path.dirname(file);
  if (!projects.has(folder)) projects.set(folder, nearestProject(folder));
  return projects.get(folder)?.(file);
}

/** A project's tsconfig does not reach into its packages. */
function nearestProject(start: string): Project | undefined {
  for (const folder of foldersUp(start)) {
    if (path.basename(folder) === 'node_modules') break;
    if (projects.has(folder)) return projects.get(folder);
    const candidate = childOf(folder, 'tsconfig.json');
    if (!isFile(candidate)) continue;
    projects.set(folder, readProject(candidate, warn));
    return projects.get(folder);
  }
  return undefined;
}
