// The files that one path may stand for, in order.
import path from 'node:path';
import { isString } from '../../base/values';
import { isFile } from '../../discover/folders';
import { readManifest } from '../../discover/manifest';

const PLAIN = ['.ts', '.tsx', '.js', '.jsx'];
const WITH_JSX = ['.tsx', '.ts', '.jsx', '.js'];
const IN_PLACE_OF: Record<string, readonly string[]> = {
  '.js': PLAIN,
  '.ts': PLAIN,
  '.jsx': WITH_JSX,
  '.tsx': WITH_JSX,
  '.mjs': ['.mts', '.mjs'],
  '.mts': ['.mts', '.mjs'],
  '.cjs': ['.cts', '.cjs'],
  '.cts': ['.cts', '.cjs'],
  '.json': ['.json'],
};
/** tsc wants these written out. */
const FORGIVEN = ['.mts', '.cts', '.mjs', '.cjs', '.json'];

/** As tsc looks under `"moduleResolution": "bundler"`, without declarations. A separator at the end means a folder. */
export function* tscCandidates(target: string): Generator<string, void> {
  yield* asFile(target);
  const { main } = readManifest(target, () => undefined);
  if (isString(main)) {
    yield* asFile(path.join(target, main));
    yield* indexesIn(path.join(target, main), PLAIN);
  }
  yield* indexesIn(target, PLAIN);
}

/** What neither tsc nor Node would try. */
export function otherCandidates(target: string): string[] {
  const files = target.endsWith(path.sep) ? [] : [target, ...FORGIVEN.map((extension) => target + extension)];
  return [...files, ...indexesIn(target, FORGIVEN)];
}

/** In a package, what was built comes before its source. */
export function packageCandidates(target: string): string[] {
  const { main } = readManifest(target, () => undefined);
  const asBuilt = (file: string): string[] => [file, `${file}.js`];
  const entry = path.join(target, isString(main) ? main : 'index.js');
  const indexes = [entry, target].map((folder) => path.join(folder, 'index.js'));
  return [...asBuilt(target), ...asBuilt(entry), ...indexes, ...tscCandidates(target), ...otherCandidates(target)];
}

export function indexesIn(folder: string, extensions = [...PLAIN, ...FORGIVEN]): string[] {
  return extensions.map((extension) => path.join(folder, `index${extension}`));
}

function asFile(target: string): string[] {
  if (target.endsWith(path.sep)) return [];
  const written = path.extname(target);
  const replaced = (IN_PLACE_OF[written] ?? []).map((extension) => target.slice(0, -written.length) + extension);
  return [...replaced, ...PLAIN.map((extension) => target + extension)];
}

/** A declaration has only types. What runs is the package or the file that it describes. */
export function firstThatRuns(candidates: Iterable<string>, except?: string): string | undefined {
  for (const file of candidates) {
    const isDeclaration = ['.d.ts', '.d.mts', '.d.cts'].some((ending) => file.endsWith(ending));
    if (file !== except && !isDeclaration && isFile(file)) return file;
  }
  return undefined;
}
