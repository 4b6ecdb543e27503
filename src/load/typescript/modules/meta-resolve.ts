import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { isPathRequest } from '../../../discover/packages';
import { resolveImport } from '../resolve-import';

/** `import.meta.resolve`. As in Node, a path need not exist. */
export function urlFor(specifier: string, importer: string): string {
  if (Module.isBuiltin(specifier)) return specifier.startsWith('node:') ? specifier : `node:${specifier}`;
  const isFolder = isPathRequest(specifier) && ['', '.', '..'].includes(specifier.split('/').at(-1) ?? '');
  const { file, suffix } = resolveImport(specifier, importer);
  if (file && !isFolder) return pathToFileURL(file).href + suffix;
  if (isPathRequest(specifier) || URL.canParse(specifier)) return new URL(specifier, pathToFileURL(importer)).href;
  return pathToFileURL(Module.createRequire(importer).resolve(specifier)).href;
}
