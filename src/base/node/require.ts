import path from 'node:path';
import { moduleClass } from './module-class';
import { ENTRY_FILE } from './runtime';

const Module = moduleClass();

/** Where there is no entry file, we are part of the running script. */
export const OWN_FILE = path.resolve(ENTRY_FILE ?? process.argv[1] ?? 'index.js');

/** Node's real `require`. The one that a module is given may be a bundler's or a loader's, with no `extensions`. */
export const nodeRequire = Module.createRequire(OWN_FILE);

export type Handler = ((module: NodeJS.Module, file: string) => unknown) & { isBuiltIn?: true };

/** `require.extensions`. interpret's stubs put `null` in it. */
export const handlers = nodeRequire.extensions as Record<string, Handler | null | undefined>;

/** Whether `require` is a test runner's, such as jest's, which asks no handler. */
export const IS_SANDBOXED = !('.js' in handlers);

/** Before Node 22.15 the imports of a required ES module pass no hooks, and only Yarn's hooks find its packages. */
export const LACKS_YARNS_HOOKS = process.versions.pnp !== undefined && !('registerHooks' in Module);

export function hasForeignHandler(extension: string): boolean {
  const handler = handlers[extension];
  return Boolean(handler && !handler.isBuiltIn);
}
