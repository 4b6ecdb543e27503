import Module from 'node:module';
import path from 'node:path';
import type { Host } from '../base/context';
import { isTypeScript, TYPESCRIPT_EXTENSIONS } from '../base/extensions';
import { nodeRequire } from '../base/node/require';
import { show } from '../base/show';
import { isString } from '../base/values';
import { isFile } from '../discover/folders';
import { moduleNotFound, resolveModule } from '../discover/modules';
import { isPathRequest } from '../discover/packages';
import { importScript, mustImport } from '../modules/entries/load-waiting';
import { rowOf } from '../modules/graph/table';
import { runtime } from '../modules/runtimes/runtime';
import { registerLoader } from './loaders';

/** Tells a preload that is still running from a module that merely exports a promise. */
const running = new WeakSet<object>();

/** Loads one module from a folder and reports how it went. A failure is an event, and nothing more. */
export function preload(host: Host, name: string, folder: string = process.cwd()): unknown {
  const succeed = (module: unknown): unknown => {
    host.report('preload:success', name, module);
    return module;
  };
  const fail = (error: unknown): void => host.report('preload:failure', name, error as Error);
  host.report('preload:before', name);
  let module: unknown;
  try {
    const file = resolvePreload(name, path.resolve(folder));
    if (isTypeScript(file)) registerLoader(host, { path: file, extensions: host.tool.extensions }, folder);
    const row = rowOf(nodeRequire.resolve(file));
    if (!Module.isBuiltin(file) && mustImport(row)) {
      const loading = importScript(row).then(succeed, fail);
      running.add(loading);
      return loading;
    }
    module = runtime.require(row.file);
  } catch (error) {
    return fail(error);
  }
  return succeed(module);
}

function resolvePreload(name: unknown, folder: string): string {
  if (!isString(name)) throw new TypeError(`A preload must be a module's name, but is ${show(name)}.`);
  if (Module.isBuiltin(name)) return name;
  const asTypeScript = isPathRequest(name)
    ? TYPESCRIPT_EXTENSIONS.map((suffix) => path.resolve(folder, name) + suffix)
    : [];
  const file = resolveModule(name, folder) ?? asTypeScript.find(isFile);
  if (!file) throw moduleNotFound(name, folder);
  return file;
}

/** Each preload finishes before the next starts. Unless one has top-level await, all of it happens in this tick. */
export function preloadInOrder(names: readonly string[], load: (name: string) => unknown, done: () => void): void {
  for (const [index, name] of names.entries()) {
    const result = load(name);
    if (result instanceof Promise && running.has(result)) {
      // Leaving the promise chain keeps an error in the tool's callback an ordinary uncaught exception.
      void result.then(() => process.nextTick(preloadInOrder, names.slice(index + 1), load, done));
      return;
    }
  }
  done();
}
