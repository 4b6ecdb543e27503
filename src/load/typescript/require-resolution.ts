// With `.ts` among `require.extensions`, Node tries it for every request of every module.
import Module from 'node:module';
import path from 'node:path';
import { isTypeScript } from '../../base/built-in';
import { codeOf } from '../../base/values';
import { statOf } from '../../discover/folders';
import { resolveRequire } from './resolve-import';

type Parent = (NodeJS.Module & { runtime?: unknown }) | null | undefined;
type ResolveFilename = (request: string, parent: Parent, ...rest: unknown[]) => string;

/** Keeps `.ts` from hiding a folder, and gives `require.resolve` in a TypeScript file the rules of its `require`. */
export function adjustRequireResolution(): void {
  const target = Module as unknown as { _resolveFilename: ResolveFilename };
  const next = target._resolveFilename.bind(Module);
  target._resolveFilename = (request, parent, ...rest) => {
    let file: string;
    try {
      file = next(request, parent, ...rest);
    } catch (error) {
      const found = parent?.runtime ? resolveRequire(request, parent.filename) : request;
      if (found === request) throw error;
      return found;
    }
    if (!isTypeScript(file) || isTypeScript(request) || isTypeScript(parent?.filename ?? '')) return file;
    return hiddenBy(file, (folder) => next(folder, parent, ...rest)) ?? file;
  };
}

/** The `lib/index.js` that Node would have found without `lib.ts`. */
function hiddenBy(file: string, resolve: (folder: string) => string): string | undefined {
  const folder = file.slice(0, -path.extname(file).length);
  if (!statOf(folder)?.isDirectory()) return undefined;
  try {
    const index = resolve(`${folder}/`);
    return isTypeScript(index) ? undefined : index;
  } catch (error) {
    if (codeOf(error) === 'MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}
