import { hasDataExtension } from '../../data/read';
import type { CommonJsRuntime, Compiled, ModuleRequest, Runtime } from '../../typescript/types';
import { fail, finish, importOf, rowOf, start, type Row } from '../graph/table';
import { wayOf } from '../imports/follow';
import { requireOnce } from '../imports/once';
import { namespaceOf } from './bindings';
import { evaluateSync } from './evaluate';
import type { Importer } from './graph';
import { interopFor } from './interop';
import { dependencyOf, runCompiledCode } from './link';

/** Runs a file that was compiled to CommonJS. */
export function runCommonJs(cjsModule: NodeJS.Module, row: Row, compiled: Compiled): void {
  const importer = { row, cjsModule };
  const requests = new Map(compiled.requests.toReversed().map((request) => [request.specifier, request]));
  const isRequired = (specifier: string): boolean =>
    wayOf(requests.get(specifier) as ModuleRequest, 'commonjs') === 'require';
  const fileOf = (specifier: string): string | undefined => importOf(row, specifier, 'require')?.target?.file;
  const requireImport = (specifier: string): unknown => {
    if (!isRequired(specifier)) return importAsModule(importer, requests.get(specifier) as ModuleRequest);
    const file = fileOf(specifier);
    const requireIt = (): unknown => cjsModule.require(specifier);
    return file ? requireOnce(rowOf(file), requireIt) : requireIt();
  };
  const isData = (specifier: string): boolean => isRequired(specifier) && hasDataExtension(fileOf(specifier) ?? '');
  const own: Omit<CommonJsRuntime, keyof Runtime> = {
    require: requireImport,
    ...interopFor(compiled.hasInterop, isData),
  };
  start(row);
  try {
    runCompiledCode(importer, compiled, own);
  } catch (error) {
    fail(row, { error });
    throw error;
  }
  finish(row);
}

function importAsModule(importer: Importer, request: ModuleRequest): object {
  const dependency = dependencyOf(request, importer);
  if (dependency.isOurs) evaluateSync(dependency);
  return Object.defineProperty({ ...namespaceOf(dependency) }, '__esModule', { value: true });
}
