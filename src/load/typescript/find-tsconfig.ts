import path from 'node:path';
import { foldersUp, isFile } from '../../discover/folders';
import * as lazy from '../../lazy';
import type { Tsconfig } from './tsconfig';

/** The nearest tsconfig.json. The project's one does not reach into its packages. */
export function tsconfigFor(file: string): Tsconfig | undefined {
  for (const folder of foldersUp(path.dirname(file))) {
    if (path.basename(folder) === 'node_modules') break;
    const candidate = path.join(folder, 'tsconfig.json');
    if (isFile(candidate)) return lazy.tsconfig().readTsconfig(candidate);
  }
  return undefined;
}
