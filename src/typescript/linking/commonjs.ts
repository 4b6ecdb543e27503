import fs from 'node:fs';
import { isTypeScript } from '../../base/extensions';
import { compileInto, needsImport } from '../../base/node/require';
import { compiledOf, promoteToModule } from '../compiled';
import { ownership } from '../ownership';
import { resolveImport } from '../resolving/import';
import type { CommonJsRuntime, Compiled } from '../types';
import { topLevelAwaitError } from './graph';
import { importerFor, runIn } from './host';
import { runtimeFor } from './link';

/** Runs a file that tsc compiled to CommonJS. */
export function runCommonJs(host: NodeJS.Module, file: string, compiled: Compiled): void {
  // ts-node was registered after us and waits for the source, which it would type-check after our changes.
  if (Symbol.for('ts-node.register.instance') in process && Object.hasOwn(host, '_compile')) {
    compileInto(host, fs.readFileSync(file, 'utf8'), file);
    return;
  }
  // The file will start again as an ES module, so none of it may run before that is known.
  const waiting = compiled.hasCodeAboveImport ? firstThatAwaits(file) : undefined;
  if (waiting) {
    promoteToModule(file);
    throw topLevelAwaitError(waiting);
  }
  const requireImport = (specifier: string): unknown => {
    try {
      return host.require(specifier);
    } catch (error) {
      if (needsImport(error)) promoteToModule(file);
      throw error;
    }
  };
  const importer = importerFor(file, host);
  const own = { require: requireImport, withMethods, withDefault };
  const stopRunning = ownership.startRunning();
  try {
    runIn(importer, compiled, Object.assign(runtimeFor(importer), own) satisfies CommonJsRuntime);
  } finally {
    stopRunning();
  }
}

/** Among the TypeScript files that a file imports, directly or not. */
function firstThatAwaits(start: string): string | undefined {
  const files = new Set([start]);
  for (const file of files) {
    const { hasTopLevelAwait, requests } = compiledOf(file);
    if (hasTopLevelAwait) return file;
    for (const { specifier } of requests) {
      const target = resolveImport(specifier, file).file;
      if (target && isTypeScript(target)) files.add(target);
    }
  }
  return undefined;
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
