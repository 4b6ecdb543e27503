// From a specifier in a file that we compile to the row that it means.
import Module from 'node:module';
import { isPathRequest } from '../../discover/packages';
import { remembered } from '../../base/remembered';
import type { Target } from '../resolve/import';
import { resolveFor } from '../resolve/request';
import type { Format, Request } from '../../typescript/types';
import type { Load, Way } from '../graph/table';
import { noteRequest } from './record';

/** Neither is set for a built-in module. */
export interface Followed {
  target?: Load;
  error?: Error;
}

export function follow(importer: Load, specifier: string, way: Way): Followed {
  if (Module.isBuiltin(specifier)) return {};
  const { file, url, suffix, error } = resolveOnce(importer, specifier, way);
  if (!error) return { target: noteRequest(importer, specifier, way, file ?? (url as string), suffix) };
  importer.requests.set(specifier, { way });
  return { error };
}

/** Looking ahead asks first, and linking asks again. A file that is missing may be made in between. */
function resolveOnce(importer: Load, specifier: string, way: Way): Target {
  const known = answersFor(importer.file + way + importer.isUnderTypeScript);
  const target = known.get(specifier) ?? resolveFor(importer, specifier, way);
  if (!target.error) known.set(specifier, target);
  return target;
}

const answersFor = remembered(() => new Map<string, Target>());

/** CommonJS follows the rules of `require`, which know no URL, no query and no attribute. */
export function wayOf({ specifier, attributes }: Request, format: Format): Way {
  const hasQuery = isPathRequest(specifier) && specifier.includes('?');
  const isUrl = specifier.startsWith('data:') || specifier.startsWith('file:') || hasQuery;
  return format === 'module' || isUrl || hasOtherType(attributes) ? 'import' : 'require';
}

/** Whether an import asks for something that only Node or its hooks can serve, or refuse. */
export function hasOtherType(attributes: Request['attributes']): boolean {
  return (attributes?.type ?? 'json') !== 'json';
}
