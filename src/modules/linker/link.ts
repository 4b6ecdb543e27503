// Finds, compiles and joins up a graph of ES modules. Nothing of them runs yet.
import path from 'node:path';
import { LiftoffError } from '../../base/liftoff-error';
import { enableSourceMaps } from '../../base/node/releases';
import { compileInto } from '../../base/node/require';
import type { Compiled, ModuleRequest, ModuleRuntime, Runtime } from '../../typescript/types';
import { currentLoad } from '../graph/loads';
import { isUnderTypeScript, rowOf, setRunner, type Row } from '../graph/table';
import { compiledOf } from '../imports/compiled';
import { follow, hasOtherType } from '../imports/follow';
import { rowsOfModules } from '../imports/require-hook';
import { isNativeModule, pendingLinks, urlOf } from '../native/probe';
import { urlFor } from '../resolve/import';
import { decide } from '../route/decide';
import type { Route } from '../route/route';
import { runtime } from '../runtimes/runtime';
import { importsOf, namespaceOf, peekAt, requiredValueOf } from './bindings';
import { copiersOf } from './copies';
import { evaluateAsync } from './evaluate';
import { linked, linkedModuleOf, placed, type Dependency, type EsModule, type Foreign, type Importer } from './graph';
import { assertNamesExist } from './missing-names';
import { linkNodesModules } from './nodes-modules';

/** The module of a file that is the linker's. */
export function link(row: Row, route: Route): EsModule {
  const known = linkedModuleOf(row);
  if (known) return known;
  const added = [instantiate(row, route)];
  try {
    for (const module of added) {
      module.dependencies = module.compiled.requests.map((request) => dependencyOf(request, module, added));
      module.cjsModule.children = module.dependencies.flatMap((each) => (each.isOurs ? each.cjsModule : []));
    }
    assertNamesExist(added);
  } catch (error) {
    for (const module of added) {
      linked.delete(module.row);
      setRunner(module.row, undefined, 'it could not be linked');
    }
    throw error;
  }
  return added[0] as EsModule;
}

/** A new module of ours joins `added`, for the caller to link. With no such list, it is linked here. */
export function dependencyOf(
  { specifier, attributes, at }: ModuleRequest,
  importer: Importer,
  added?: EsModule[],
): Dependency {
  const { target, error } = follow(importer.row, { specifier, way: 'import', isStatic: at !== undefined });
  if (error) throw placed(error, importer.row.file, at);
  const row = target ?? rowOf(specifier);
  const foreign: Foreign = { isOurs: false, state: 'linked', row, attributes, isNative: false };
  if (!target) return foreign;
  if (hasOtherType(attributes)) return { ...foreign, isNative: true };
  const route = decide(row, 'import');
  if (route.runner === 'node' && isNativeModule(row, 'import')) {
    if (!linked.has(row)) linked.set(row, { ...foreign, isNative: true });
    return linked.get(row) as Dependency;
  }
  if (route.runner !== 'linker') return { ...foreign, parent: importer.cjsModule };
  if (!added || linked.has(row)) return link(row, route);
  added.push(instantiate(row, route));
  return added.at(-1) as EsModule;
}

function instantiate(row: Row, { why, compiled = compiledOf(row, 'module') }: Route): EsModule {
  const module: EsModule = {
    isOurs: true,
    row,
    cjsModule: runtime.createModule(row.file),
    load: currentLoad(),
    compiled,
    dependencies: [],
    getters: new Map(),
    resume: () => undefined,
    paused: undefined,
    state: 'linked',
    lowestReach: 0,
  };
  const own: Omit<ModuleRuntime, keyof Runtime> = {
    define(body) {
      const steps = body();
      module.paused = steps.next();
      module.resume = () => steps.next();
    },
    declare: (exports) => (module.getters = new Map(exports)),
    isBare: !isUnderTypeScript(row),
    imports: importsOf(module),
    importedValues: () => compiled.imports.map((name) => peekAt(module, name)),
  };
  runCompiledCode(module, compiled, own);
  // Few modules are ever required, so the object for that is made when one is.
  const set = (value: unknown): object => Object.defineProperty(module.cjsModule, 'exports', { value, writable: true });
  Object.defineProperty(module.cjsModule, 'exports', { get: () => requiredValueOf(module), set });
  linked.set(row, module);
  setRunner(row, 'linker', why);
  return module;
}

/** Runs the code of either format in its CommonJS module. `own` is what only that format calls. */
export function runCompiledCode(importer: Importer, compiled: Compiled, own: object): void {
  const { row, cjsModule } = importer;
  Object.defineProperty(cjsModule, 'runtime', { value: Object.assign(runtimeFor(importer), own), configurable: true });
  rowsOfModules.set(cjsModule, row);
  if (!runtime.isHookable) resolveByOurRules(importer);
  else if (!process.sourceMapsEnabled) enableSourceMaps();
  compileInto(cjsModule, compiled.code, row.file, 'commonjs');
}

/** In a sandbox no hook hears a `require`. */
function resolveByOurRules({ row, cjsModule }: Importer): void {
  const plainly = cjsModule.require.bind(cjsModule);
  cjsModule.require = (specifier: string): unknown =>
    plainly(follow(row, { specifier, way: 'require' }).target?.file ?? specifier);
}

function runtimeFor(importer: Importer): Runtime {
  const copiers = copiersOf(importer.row);
  let meta: object | undefined;
  return {
    get meta() {
      meta ??= metaOf(importer.row);
      return meta;
    },
    import: async (specifier, options) =>
      importFrom(importer, { specifier: `${specifier as string}`, attributes: options?.with }).catch(throwAsNode),
    changed(value) {
      for (const copy of copiers) copy();
      return value;
    },
    nameDefault: (value) => Object.defineProperty(value, 'name', { value: 'default' }),
  };
}

function metaOf(row: Row): object {
  const { file } = row;
  const resolve = (specifier: unknown): string => urlFor(String(specifier), file);
  return { __proto__: null, dirname: path.dirname(file), filename: file, main: false, resolve, url: urlOf(row) };
}

/** `import()`, for the files that we compile. */
async function importFrom(importer: Importer, request: ModuleRequest): Promise<unknown> {
  const { target } = follow(importer.row, { specifier: request.specifier, way: 'import' });
  if (target) await linkNodesModules(target, 'import', request.attributes);
  while (pendingLinks.size > 0) await Promise.all(pendingLinks);
  const dependency = dependencyOf(request, importer);
  const { children } = importer.cjsModule;
  if (dependency.isOurs && !children.includes(dependency.cjsModule)) children.push(dependency.cjsModule);
  await evaluateAsync(dependency);
  return namespaceOf(dependency);
}

/** A config that catches a failed `import()` expects Node's kind of error. */
function throwAsNode(error: unknown): never {
  if (!(error instanceof LiftoffError) || error.code !== 'LIFTOFF_SYNTAX') throw error;
  throw Object.assign(new SyntaxError(error.message, { cause: error }), { code: 'ERR_INVALID_TYPESCRIPT_SYNTAX' });
}
