// Finds top-level await by reading files, for a message, and on the releases of Node that cannot be asked.
import path from 'node:path';
import { isJavaScript } from '../../base/extensions';
import { LiftoffError } from '../../base/liftoff-error';
import { readIfReachable } from '../../discover/folders';
import { compileFile } from '../../typescript/compile-file';
import { scanOf } from '../native/scan';
import { resolveAsNode } from './import';

/** The first file with top-level await among an ES module of Node's and all that it imports. */
export function fileThatAwaits(root: string): string | undefined {
  const files = new Set([root]);
  for (const file of files) {
    if (!path.isAbsolute(file) || !isJavaScript(file)) continue;
    if (hasTopLevelAwait(file)) return file;
    for (const { specifier, isStatic } of scanOf(file).imports) {
      if (isStatic && specifier) files.add(resolveAsNode(specifier, file).file ?? '');
    }
  }
  return undefined;
}

function hasTopLevelAwait(file: string): boolean {
  try {
    return readIfReachable(file).includes('await') && compileFile(file, 'commonjs').hasTopLevelAwait;
  } catch (error) {
    // Node will say what is wrong with the file.
    if (error instanceof LiftoffError) return false;
    throw error;
  }
}
