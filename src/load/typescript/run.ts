import fs from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { resolveModule } from '../../discover/modules';
import { isPathRequest } from '../../discover/packages';
import * as lazy from '../../lazy';
import { isDeclaredModule } from '../module-kind';
import { resolveImport } from './resolve-import';

export type CompilingModule = NodeJS.Module & { _compile(code: string, file: string, format?: string): unknown };

/** The error that Node gives for top-level await. Tools such as gulp answer it with `import()`. */
export function topLevelAwaitError(file: string): Error {
  const message = `require() cannot load ${file}, because it uses top-level await. Use import() instead.`;
  return Object.assign(new Error(message), { code: 'ERR_REQUIRE_ASYNC_MODULE' });
}

/** Runs a TypeScript file as CommonJS. `onDynamicImport` is called first if the file may call `import()`. */
export function runAsCommonJs(module: CompilingModule, file: string, onDynamicImport: () => void): void {
  // ts-node was registered after us and waits for the source, which it would type-check after our changes.
  if (Symbol.for('ts-node.register.instance') in process && Object.hasOwn(module, '_compile')) {
    module._compile(fs.readFileSync(file, 'utf8'), file);
    return;
  }
  const { code, hasTopLevelAwait } = lazy.transpile().toCommonJs(file, isDeclaredModule(file));
  if (hasTopLevelAwait) throw topLevelAwaitError(file);
  if (/\bimport\s*\(/.test(code)) onDynamicImport();

  const requireFromFile = module.require.bind(module);
  // Set on this module alone, so that no other file's imports change their meaning.
  module.require = (specifier: string): unknown => requireFromFile(resolveRequest(specifier, file));
  const resolveToUrl = (specifier: string): string => {
    const resolved = createRequire(file).resolve(resolveRequest(specifier, file));
    return isBuiltin(resolved) ? `node:${resolved.replace('node:', '')}` : pathToFileURL(resolved).href;
  };
  const meta = { url: pathToFileURL(file).href, filename: file, dirname: path.dirname(file), resolve: resolveToUrl };
  Object.assign(module, { meta })._compile(code, file, 'commonjs');
}

function resolveRequest(specifier: string, importer: string): string {
  const file = resolveImport(specifier, importer);
  if (file || isBuiltin(specifier) || isPathRequest(specifier)) return file ?? specifier;
  try {
    return createRequire(importer).resolve(specifier);
  } catch (error) {
    // The source said `import`, so a package that offers nothing to `require` must still be found.
    const forImport = resolveModule(specifier, path.dirname(importer));
    if (!forImport) throw error;
    return forImport;
  }
}
