import fs from 'node:fs';
import { compileInto } from '../../base/node/require';
import { hasDataExtension } from '../../data/read';
import { compiledOf } from '../compiled';
import { wayOf } from '../running/follow';
import { loads, type Load } from '../running/loads';
import { requireOnce } from '../running/once';
import type { CommonJsRuntime, Compiled, Request } from '../types';
import { namespaceOf } from './bindings';
import { evaluateSync } from './evaluate';
import type { Importer } from './graph';
import { importerFor, runIn } from './host';
import { dependencyOf, runtimeFor } from './link';

/** Runs a file that tsc compiled to CommonJS. */
export function runCommonJs(host: NodeJS.Module, load: Load): void {
  const { file } = load;
  // ts-node was registered after us and waits for the source, which it would type-check after our changes.
  if (Symbol.for('ts-node.register.instance') in process && Object.hasOwn(host, '_compile')) {
    compileInto(host, fs.readFileSync(file, 'utf8'), file);
    return;
  }
  const compiled = compiledOf(load);
  const importer = importerFor(load, host);
  const targetOf = (specifier: string): Load | undefined => load.requests.get(specifier)?.target;
  const requireImport = (specifier: string): unknown => {
    if (wayOf(specifier, 'commonjs') === 'import') return importByUrl(importer, compiled, specifier);
    const target = targetOf(specifier);
    return target ? requireOnce(target, () => host.require(specifier) as unknown) : host.require(specifier);
  };
  const requireDefault = (specifier: string, hasInterop: boolean): unknown =>
    withDefault(requireImport(specifier), hasInterop, hasDataExtension(targetOf(specifier)?.file ?? ''));
  const own = { require: requireImport, requireDefault, withMethods };
  const stopRunning = loads.startRunning(load);
  load.runner = 'commonjs';
  load.failure = undefined;
  try {
    runIn(importer, compiled, Object.assign(runtimeFor(importer), own) satisfies CommonJsRuntime);
  } catch (error) {
    load.failure = { error };
    throw error;
  } finally {
    stopRunning();
  }
}

/** `require` knows no URL and no query, so such an import is an ES module's. */
function importByUrl(importer: Importer, { requests }: Compiled, specifier: string): object {
  const dependency = dependencyOf(requests.find((each) => each.specifier === specifier) as Request, importer);
  if (dependency.isOurs) evaluateSync(dependency);
  return Object.defineProperty({ ...namespaceOf(dependency) }, '__esModule', { value: true });
}

/** tsc copies only own properties into `import * as gulp`, but `gulp.task` is a method of gulp's class. */
function withMethods(namespace: object): object {
  const { __esModule: isModule, default: exported } = namespace as Record<string, unknown>;
  if (isModule || typeof exported !== 'object' || exported === null) return namespace;
  return Object.setPrototypeOf(namespace, Object.getPrototypeOf(exported) as object | null) as object;
}

/** tsc may read `undefined` as the default export, or a key of data that is named so. Whoever imports it means the whole. */
function withDefault(exported: unknown, hasInterop: boolean, isData: boolean): unknown {
  const module = Object(exported) as { __esModule?: unknown };
  const isWrappedByTsc = hasInterop && !module.__esModule;
  // In a cycle, the default export may come later.
  const meansWhole = (): boolean => isData || !('default' in module);
  if (isWrappedByTsc || !meansWhole()) return exported;
  return new Proxy(module, {
    get: (_, key) => (key === 'default' && meansWhole() ? exported : (Reflect.get(module, key) as unknown)),
  });
}
