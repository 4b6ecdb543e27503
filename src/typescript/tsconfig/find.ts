import path from 'node:path';
import type { LiftoffError } from '../../base/liftoff-error';
import { isFile } from '../../discover/folders';
import { remembered } from '../../base/remembered';
import { readProject, type Notes, type Project, type Tsconfig } from './read';

/** The tsconfig that governs a file. */
export function tsconfigFor(file: string): Tsconfig | undefined {
  return nearestTo(path.dirname(file))?.project(file);
}

/** The files read to find a file's options: its tsconfig, the bases of that, and any referenced projects. */
export function tsconfigFilesFor(file: string): string[] {
  return [...(notesFor(file)?.files ?? [])];
}

export function tsconfigFaultsFor(file: string): LiftoffError[] {
  return [...(notesFor(file)?.faults.values() ?? [])];
}

function notesFor(file: string): Notes | undefined {
  return tsconfigFor(file) && nearestTo(path.dirname(file))?.notes;
}

const nearestTo = remembered((folder): { project: Project; notes: Notes } | undefined => {
  // A project's tsconfig does not reach into its packages.
  if (path.basename(folder) === 'node_modules') return undefined;
  const candidate = path.join(folder, 'tsconfig.json');
  if (!isFile(candidate)) return path.dirname(folder) === folder ? undefined : nearestTo(path.dirname(folder));
  const notes: Notes = { files: new Set(), faults: new Map() };
  return { notes, project: readProject(candidate, notes) };
});
