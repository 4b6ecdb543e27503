import { isBuiltin } from 'node:module';
import path from 'node:path';
import { isFile } from '../../discover/folders';
import { isPathRequest } from '../../discover/packages';
import { tsconfigFor } from './find-tsconfig';

const SOURCES_OF: Record<string, readonly string[]> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};
const IMPLIED = ['.ts', '.tsx', '.js', '.mts', '.cts', '.mjs', '.cjs', '.json'];

/** The file that TypeScript's rules make of an import, or nothing where Node's own should decide. */
export function resolveImport(specifier: string, importer: string): string | undefined {
  if (isBuiltin(specifier)) return undefined;
  const targets = isPathRequest(specifier)
    ? [path.resolve(path.dirname(importer), specifier)]
    : (tsconfigFor(importer)?.matchPaths?.(specifier) ?? []);
  const isFolder = /(?:^|\/)\.{0,2}$/.test(specifier);
  // `config.ts` may import a `config.js` beside it, and does not mean itself.
  return targets.flatMap((target) => candidatesFor(target, isFolder)).find((file) => file !== importer && isFile(file));
}

function candidatesFor(target: string, isFolder: boolean): string[] {
  const indexes = IMPLIED.map((implied) => path.join(target, `index${implied}`));
  if (isFolder) return indexes;
  const extension = path.extname(target);
  const sources = (SOURCES_OF[extension] ?? []).map((source) => target.slice(0, -extension.length) + source);
  return [...sources, target, ...IMPLIED.map((implied) => target + implied), ...indexes];
}
