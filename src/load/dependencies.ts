import { OWN_FILE } from '../base/node/require';
import { isInPackages } from '../discover/packages';

/** What Node's cache of ES modules does not tell. There is one for the process, like that cache. */
export const reruns = {
  /** What each gave when it was last run again. Node still has its first run. */
  latest: new Map<string, unknown>(),
  /** Those that have had a part in a failure, which Node remembers for ever. */
  failed: new Set<string>(),
};

/** The project's own files that a config required are part of that config. */
export function noteDependencies(module: NodeJS.Module | undefined, files: Set<string>): void {
  for (const child of module?.children ?? []) {
    const { filename } = child;
    if (files.has(filename) || isInPackages(filename) || filename === OWN_FILE) continue;
    files.add(filename);
    noteDependencies(child, files);
  }
}
