// What a file was like when it ran.
import fs from 'node:fs';
import path from 'node:path';
import { types } from 'node:util';
import { isUnreachable, statOf } from '../../discover/folders';
import { isInPackages } from '../../discover/packages';
import { isRunByUs, moduleCache, type Load } from '../graph/table';

export function textOf(file: string): string {
  try {
    return statOf(file)?.isFile() ? fs.readFileSync(file, 'latin1') : '';
  } catch (error) {
    // Running the file will say so, in better words.
    if (isUnreachable(error)) return '';
    throw error;
  }
}

/** A file that is saved counts as changed, even with the same text. */
export function stampOf(file: string): string {
  return `${statOf(file)?.mtimeMs} ${textOf(file)}`;
}

/** A row, and the rows of the project's files that it leads to. `complete` may add to a row's requests. */
export function graphOf(root: Load, complete?: (load: Load) => void): Set<Load> {
  const graph = new Set([root]);
  for (const load of graph) {
    complete?.(load);
    for (const { target } of load.requests.values()) {
      if (target && path.isAbsolute(target.file) && !isInPackages(target.file)) graph.add(target);
    }
  }
  return graph;
}

/** Whether a file has run in a way that can be repeated: by us, or as CommonJS. */
export function canRunAgain(load: Load): boolean {
  const cached = moduleCache[load.file];
  return isRunByUs(load) || (cached !== undefined && !types.isModuleNamespaceObject(cached.exports));
}

/** Stamps a config and what has just been read for it. This comes last, so that a script may write its own files. */
export function stampGraph(config: Load, textBefore: string): void {
  // If it was changed while it ran, its value is not that of the text that it has now.
  config.stamp ??= { file: textBefore === textOf(config.file) ? stampOf(config.file) : '', at: Date.now() };
  for (const load of graphOf(config)) {
    if (!load.isShared && canRunAgain(load)) load.stamp ??= { file: stampOf(load.file), at: Date.now() };
  }
}
