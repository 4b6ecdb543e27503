// From a specifier in a file that we compile to the row that it means.
import Module from 'node:module';
import { isPathRequest } from '../../discover/packages';
import { resolveFor } from '../resolving/request';
import type { Format } from '../types';
import type { Load, Way } from './loads';
import { noteRequest } from './reach';

/** Neither is set for a built-in module. */
export interface Followed {
  target?: Load;
  error?: Error;
}

export function follow(importer: Load, specifier: string, way: Way): Followed {
  if (Module.isBuiltin(specifier)) return {};
  const { file, url, suffix, error } = resolveFor(importer, specifier, way);
  if (!error) return { target: noteRequest(importer, specifier, way, file ?? (url as string), suffix) };
  importer.requests.set(specifier, { way });
  return { error };
}

/** CommonJS follows the rules of `require`, which know no URL and no query. */
export function wayOf(specifier: string, format: Format): Way {
  const isUrl = specifier.startsWith('data:') || specifier.startsWith('file:');
  return format === 'module' || isUrl || (isPathRequest(specifier) && specifier.includes('?')) ? 'import' : 'require';
}
