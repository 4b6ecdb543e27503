import Module from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isTypeScript } from '../../base/built-in';
import { nodeRequire } from '../../base/node-require';
import { onDemand } from '../../base/on-demand';
import { codeOf } from '../../base/values';
import { isFile } from '../../discover/folders';
import { isPathRequest } from '../../discover/packages';
import { builtFirst, indexesIn, isDeclaration, sourcesFirst } from './candidates';
import { tsconfigFor } from './find-tsconfig';
import { isInPackages } from './territory';

const packageImportsModule = onDemand<typeof import('./resolve-package')>(() => require('./resolve-package'));

export interface Target {
  /** A real path. With none, the specifier is a built-in module's, or is left for Node to find or refuse. */
  file: string | undefined;
  /** The query and fragment of a URL, which make a new instance of an ES module. */
  suffix: string;
}

/** What an ES module means by a specifier. */
export function resolveImport(specifier: string, importer: string): Target {
  if (Module.isBuiltin(specifier)) return { file: undefined, suffix: '' };
  const isUrl = specifier.startsWith('file:');
  const literal = isUrl ? undefined : resolveInProject(specifier, importer);
  if (literal) return { file: literal, suffix: '' };
  if (!isUrl && !isPathRequest(specifier))
    return { file: resolveInPackages(specifier, importer, 'import'), suffix: '' };
  const url = new URL(specifier, pathToFileURL(importer));
  return { file: resolveInProject(fileURLToPath(url), importer), suffix: url.search + url.hash };
}

/** What a CommonJS file means by a specifier, in a form for Node's `require`. */
export function resolveRequire(specifier: string, importer: string): string {
  if (Module.isBuiltin(specifier)) return specifier;
  const own = specifier.startsWith('#') ? resolveInPackages(specifier, importer, 'require') : undefined;
  const file = resolveInProject(specifier, importer) ?? own;
  if (file || isPathRequest(specifier)) return file ?? specifier;
  try {
    return Module.createRequire(importer).resolve(specifier);
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    // If this finds nothing either, Node's `require` throws the same error again.
    return resolveInPackages(specifier, importer, 'require') ?? specifier;
  }
}

/** A path, or an alias from the tsconfig. */
function resolveInProject(specifier: string, importer: string): string | undefined {
  const isTyped = isTypeScript(importer);
  const aliased = (): string[] => (isTyped ? (tsconfigFor(importer)?.matchPaths(specifier) ?? []) : []);
  const targets = isPathRequest(specifier)
    ? [path.resolve(path.dirname(importer), specifier)]
    : aliased().filter((file) => !isDeclaration(file));
  const isFolder = ['', '.', '..'].includes(specifier.slice(specifier.lastIndexOf('/') + 1));
  const candidates = targets.flatMap((target) =>
    (isFolder ? indexesIn : isInPackages(target) ? builtFirst : sourcesFirst)(target),
  );
  // JavaScript means the file that it names. `config.ts` may import a `config.js` beside it, and then means that.
  const inOrder = isTyped ? candidates.filter((file) => file !== importer) : [...targets, ...candidates];
  const file = inOrder.find(isFile) ?? candidates.find((each) => each === importer);
  return file && nodeRequire.resolve(file);
}

function resolveInPackages(specifier: string, importer: string, way: 'import' | 'require'): string | undefined {
  const file = packageImportsModule().resolvePackageImport(specifier, importer, way);
  return file && nodeRequire.resolve(file);
}
