// Finds, compiles and joins up a graph of ES modules. Nothing of them runs yet.
import Module from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isTypeScript } from '../../base/extensions';
import { LiftoffError } from '../../base/liftoff-error';
import { IS_SANDBOXED } from '../../base/node/require';
import { compiledOf } from '../imports/compiled';
import { urlFor } from '../resolve/import';
import { sourceOrAlias } from '../resolve/source';
import { follow, hasOtherType } from '../imports/follow';
import { linkedModuleOf, loads, type Load } from '../graph/table';
import { isNativeModule, linkInNode } from '../native/probe';
import { outlookOf, route } from '../route/route';
import type { Compiled, ModuleRuntime, Request, Runtime } from '../../typescript/types';
import { importsOf, namespaceOf, peekAt, requiredValueOf } from './bindings';
import { announceChange } from './copies';
import { evaluateAsync } from './evaluate';
import { placed, type Dependency, type EsModule, type Foreign, type Importer } from './graph';
import { importerFor, runIn } from './host';
import { assertNamesExist } from './missing-names';

/** The module of a file that is the linker's. */
export function link(load: Load, compiled?: Compiled): EsModule {
  const known = linkedModuleOf(load);
  if (known) return known;
  const added = [instantiate(load, compiled)];
  try {
    for (const module of added) {
      module.dependencies = module.compiled.requests.map((request) => dependencyOf(request, module, added));
      module.host.children = module.dependencies.flatMap((each) => (each.isOurs ? each.host : []));
    }
    assertNamesExist(added);
  } catch (error) {
    for (const { file, suffix } of added) loads.rowOf(file, suffix).module = undefined;
    throw error;
  }
  return added[0] as EsModule;
}

/** Has Node link the ES modules of its own that a file leads to, so that all of them can then run without a pause. */
export async function finishLinking(load: Load, attributes?: Request['attributes']): Promise<void> {
  if (route(load, { way: 'import', isLookingAhead: true }).runner !== 'node') {
    await Promise.all(Array.from(outlookOf(load).native, (each) => linkInNode(...each)));
  } else if (isNativeModule(load, 'import')) {
    await linkInNode(load, attributes);
  }
}

/** `import()`, for the files that we compile. */
export async function importFrom(importer: Importer, request: Request): Promise<unknown> {
  const { target } = follow(loads.rowOf(importer.file, importer.suffix), request.specifier, 'import');
  if (target) await finishLinking(target, request.attributes);
  const dependency = dependencyOf(request, importer);
  const { children } = importer.host;
  if (dependency.isOurs && !children.includes(dependency.host)) children.push(dependency.host);
  await evaluateAsync(dependency);
  return namespaceOf(dependency);
}

/** `require`, for the files that we compile. Node remembers answers by folder, and JavaScript beside them gets others. */
function requireFrom({ file, suffix, requireNatively }: Importer, specifier: string): unknown {
  const load = loads.rowOf(file, suffix);
  const { way, target } = load.requests.get(specifier) ?? {};
  // Looking ahead has found most sources already. Node's answer may still change, as when a config adds a hook.
  if (way === 'require' && target && isTypeScript(target.file)) return requireNatively(target.file);
  const isOursToFind = IS_SANDBOXED || (!Module.isBuiltin(specifier) && sourceOrAlias(specifier, file));
  return requireNatively((isOursToFind && follow(load, specifier, 'require').target?.file) || specifier);
}

/** Gives a file's module a `require` that follows TypeScript's rules, and returns what both formats get besides. */
export function runtimeFor(importer: Importer): Runtime {
  const { file, suffix, host } = importer;
  host.require = (specifier: string): unknown => requireFrom(importer, specifier);
  let meta: object | undefined;
  return {
    get meta() {
      meta ??= metaOf(file, suffix);
      return meta;
    },
    import: async (specifier, options) =>
      importFrom(importer, { specifier: `${specifier as string}`, attributes: options?.with }).catch(throwAsNode),
    changed: announceChange,
    nameDefault: (value) => Object.defineProperty(value, 'name', { value: 'default' }),
  };
}

function metaOf(file: string, suffix: string): object {
  const resolve = (specifier: unknown): string => urlFor(String(specifier), file);
  const url = pathToFileURL(file).href + suffix;
  return { __proto__: null, dirname: path.dirname(file), filename: file, main: false, resolve, url };
}

/** A config that catches a failed `import()` expects Node's kind of error. */
function throwAsNode(error: unknown): never {
  if (!(error instanceof LiftoffError) || error.code !== 'LIFTOFF_SYNTAX') throw error;
  throw Object.assign(new SyntaxError(error.message, { cause: error }), { code: 'ERR_INVALID_TYPESCRIPT_SYNTAX' });
}

/** A new module of ours joins `added`, for the caller to link. With no such list, it is linked here. */
export function dependencyOf(
  { specifier, attributes, at }: Request,
  importer: Importer,
  added?: EsModule[],
): Dependency {
  const { target, error } = follow(loads.rowOf(importer.file, importer.suffix), specifier, 'import');
  if (error) throw placed(error, importer.file, at);
  const { file = specifier, suffix = '' } = target ?? {};
  const foreign: Foreign = { isOurs: false, state: 'linked', file, suffix, attributes, importer, isNative: false };
  if (!target) return foreign;
  if (hasOtherType(attributes)) return { ...foreign, isNative: true };
  const { runner, compiled } = route(target, { way: 'import' });
  if (runner === 'node' && isNativeModule(target, 'import')) {
    if (!target.module || target.module.isOurs) target.module = { ...foreign, isNative: true };
    return target.module;
  }
  if (runner !== 'linker') return foreign;
  if (!added || linkedModuleOf(target)) return link(target, compiled);
  added.push(instantiate(target, compiled));
  return added.at(-1) as EsModule;
}

function instantiate(load: Load, compiled = compiledOf(load, 'module')): EsModule {
  const module: EsModule = {
    ...importerFor(load),
    isOurs: true,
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
    isBare: !load.isUnderTypeScript,
    imports: importsOf(module),
    importedValues: () => compiled.imports.map((borrowed) => peekAt(module, borrowed)),
  };
  runIn(module, compiled, Object.assign(runtimeFor(module), own));
  // Few modules are ever required, so the object for that is made when one is.
  const set = (value: unknown): object => Object.defineProperty(module.host, 'exports', { value, writable: true });
  Object.defineProperty(module.host, 'exports', { get: () => requiredValueOf(module), set });
  load.runner = 'linker';
  load.module = module;
  return module;
}
