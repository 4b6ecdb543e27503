import fs from 'node:fs';
import { compileInto } from '../../base/node/require';
import { hasDataExtension } from '../../data/read';
import { wayOf } from '../imports/follow';
import { loads, type Load } from '../graph/table';
import { requireOnce } from '../imports/once';
import type { CommonJsRuntime, Compiled, Request } from '../../typescript/types';
import { namespaceOf } from './bindings';
import { evaluateSync } from './evaluate';
import type { Importer } from './graph';
import { importerFor, runIn } from './host';
import { interopFor } from './interop';
import { dependencyOf, runtimeFor } from './link';

/** Runs a file that was compiled to CommonJS. */
export function runCommonJs(host: NodeJS.Module, load: Load, compiled: Compiled): void {
  const { file } = load;
  // ts-node was registered after us and waits for the source, which it would type-check after our changes.
  if (Symbol.for('ts-node.register.instance') in process && Object.hasOwn(host, '_compile')) {
    compileInto(host, fs.readFileSync(file, 'utf8'), file);
    return;
  }
  const importer = importerFor(load, host);
  const requestOf = (specifier: string): Request =>
    compiled.requests.find((each) => each.specifier === specifier) as Request;
  const targetOf = (specifier: string): Load | undefined => load.requests.get(specifier)?.target;
  const requireImport = (specifier: string): unknown => {
    const request = requestOf(specifier);
    if (wayOf(request, 'commonjs') === 'import') return importAsModule(importer, request);
    const target = targetOf(specifier);
    return target ? requireOnce(target, () => host.require(specifier) as unknown) : host.require(specifier);
  };
  const isData = (specifier: string): boolean =>
    wayOf(requestOf(specifier), 'commonjs') === 'require' && hasDataExtension(targetOf(specifier)?.file ?? '');
  const own = { require: requireImport, ...interopFor(compiled.hasInterop, isData) };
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

function importAsModule(importer: Importer, request: Request): object {
  const dependency = dependencyOf(request, importer);
  if (dependency.isOurs) evaluateSync(dependency);
  return Object.defineProperty({ ...namespaceOf(dependency) }, '__esModule', { value: true });
}
