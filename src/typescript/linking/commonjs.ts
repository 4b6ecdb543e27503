import fs from 'node:fs';
import { compileInto } from '../../base/node/require';
import { compiledOf } from '../compiled';
import { loads, requireOnce, type Load } from '../running/loads';
import type { CommonJsRuntime } from '../types';
import { importerFor, runIn } from './host';
import { runtimeFor } from './link';

/** Runs a file that tsc compiled to CommonJS. */
export function runCommonJs(host: NodeJS.Module, load: Load): void {
  const { file } = load;
  // ts-node was registered after us and waits for the source, which it would type-check after our changes.
  if (Symbol.for('ts-node.register.instance') in process && Object.hasOwn(host, '_compile')) {
    compileInto(host, fs.readFileSync(file, 'utf8'), file);
    return;
  }
  const requireImport = (specifier: string): unknown => {
    const target = load.requests.get(specifier)?.target;
    return target ? requireOnce(target, () => host.require(specifier) as unknown) : host.require(specifier);
  };
  const compiled = compiledOf(load);
  const importer = importerFor(load, host);
  const own = { require: requireImport, withMethods, withDefault };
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

/** tsc copies only own properties into `import * as gulp`, but `gulp.task` is a method of gulp's class. */
function withMethods(namespace: object): object {
  const { __esModule: isModule, default: exported } = namespace as Record<string, unknown>;
  if (isModule || typeof exported !== 'object' || exported === null) return namespace;
  return Object.setPrototypeOf(namespace, Object.getPrototypeOf(exported) as object | null) as object;
}

/** tsc would read `undefined` as the default export of CommonJS. Whoever imports it means the whole. */
function withDefault(exported: unknown): unknown {
  const module = Object(exported) as object;
  if ('default' in module || '__esModule' in module) return exported;
  return new Proxy(module, { get: (_, key) => (key === 'default' ? exported : (Reflect.get(module, key) as unknown)) });
}
