import path from 'node:path';
import { OWN_FILE } from '../base/node/require';

/** What each ES module gave when it was last run again. Node's own cache still has its first run. */
export const latestRuns = new Map<string, unknown>();

/** The project's own files that a config required are part of that config. */
export function noteDependencies(module: NodeJS.Module | undefined, files: Set<string>): void {
  for (const child of module?.children ?? []) {
    const { filename } = child;
    if (files.has(filename) || filename.split(path.sep).includes('node_modules') || filename === OWN_FILE) continue;
    files.add(filename);
    noteDependencies(child, files);
  }
}
