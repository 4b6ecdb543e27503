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
import { loads, type Load } from '../modules/graph/table';
import { importFile, isRefusalOf } from '../modules/entries/load-async';
import { registerLoader } from './loaders';
import { requireFile } from './script';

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
  let load: Load | undefined;
  let module: unknown;
  try {
    const file = resolvePreload(name, path.resolve(folder));
    if (isTypeScript(file)) registerLoader(host, { path: file, extensions: host.tool.extensions }, folder);
    load = loads.rowOf(nodeRequire.resolve(file));
    module = requireFile(load);
  } catch (error) {
    if (!load || !isRefusalOf(load, error)) return fail(error);
    const loading = importFile(load).then(succeed, fail);
    running.add(loading);
    return loading;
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
