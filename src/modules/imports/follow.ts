// From a specifier in a file's text to the row that it means.
import Module from 'node:module';
import { isPathRequest } from '../../discover/packages';
import type { Format, ModuleRequest } from '../../typescript/types';
import { addImport, type Import, type Row, type Way } from '../graph/table';
import { resolveFor } from '../resolve/request';
import { recordImport } from './record';

/** Neither is set for a built-in module. */
export interface Followed {
  target?: Row;
  error?: Error;
}

export function follow(importer: Row, edge: Import): Followed {
  if (Module.isBuiltin(edge.specifier)) return {};
  const { file, url = file, suffix, error } = resolveFor(importer, edge.specifier, edge.way);
  if (!error) return { target: recordImport(importer, edge, url as string, suffix) };
  addImport(importer, edge);
  return { error };
}

/** CommonJS follows the rules of `require`, which know no URL, no query and no attribute. */
export function wayOf({ specifier, attributes }: ModuleRequest, format: Format): Way {
  const hasQuery = isPathRequest(specifier) && specifier.includes('?');
  const isUrl = specifier.startsWith('data:') || specifier.startsWith('file:') || hasQuery;
  return format === 'module' || isUrl || hasOtherType(attributes) ? 'import' : 'require';
}

/** Whether an import asks for something that only Node or its hooks can serve, or refuse. */
export function hasOtherType(attributes: ModuleRequest['attributes']): boolean {
  return (attributes?.type ?? 'json') !== 'json';
}
