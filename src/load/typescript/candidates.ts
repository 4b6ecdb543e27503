// The files that TypeScript lets one path stand for.
import path from 'node:path';

const SOURCES_OF: Record<string, readonly string[]> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};
const IMPLIED = ['.ts', '.tsx', '.js', '.mts', '.cts', '.mjs', '.cjs', '.json'];

export function indexesIn(folder: string): string[] {
  return IMPLIED.map((implied) => path.join(folder, `index${implied}`));
}

/** In a project the source wins over what was built from it. */
export function sourcesFirst(target: string): string[] {
  const extension = path.extname(target);
  const sources = (SOURCES_OF[extension] ?? []).map((source) => target.slice(0, -extension.length) + source);
  return [...sources, target, ...IMPLIED.map((implied) => target + implied), ...indexesIn(target)];
}

/** In a package, what was built wins. */
export function builtFirst(target: string): string[] {
  return [target, `${target}.js`, path.join(target, 'index.js'), ...sourcesFirst(target)];
}

/** Such a file has only types. What runs is the package or the file that it describes. */
export function isDeclaration(file: string): boolean {
  return ['.d.ts', '.d.mts', '.d.cts'].some((ending) => file.endsWith(ending));
}
