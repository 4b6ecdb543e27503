// Finds, compiles and joins up a graph of ES modules. Nothing of them runs yet.
import Module from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { LiftoffError } from '../../base/liftoff-error';
import { IS_SANDBOXED } from '../../base/node/require';
import { compiledOf } from '../compiled';
import { ownership } from '../ownership';
import { needsCompiling } from '../resolving/helpers';
import { resolveImport, urlFor } from '../resolving/import';
import { resolveRequire } from '../resolving/require';
import { sourceOrAlias } from '../resolving/source';
import type { Compiled, ModuleRuntime, Request, Runtime } from '../types';
import { importsOf, namespaceOf, peekAt, requiredValueOf } from './bindings';
import { evaluateAsync } from './evaluate';
import { placed, type Dependency, type EsModule, type Foreign, type Importer } from './graph';
import { importerFor, runIn } from './host';
import { assertNamesExist } from './missing-names';
import { moduleCache, registry } from './registry';
import { requireInSandbox } from './sandbox';

export function link(file: string, compiled: Compiled, suffix = ''): EsModule {
  const added = [instantiate(file, compiled, suffix)];
  try {
    for (const module of added) {
      module.dependencies = module.compiled.requests.map((request) => dependencyOf(request, module, added));
      module.host.children = module.dependencies.flatMap((each) => (each.isOurs ? each.host : []));
    }
    assertNamesExist(added);
  } catch (error) {
    for (const { key } of added) registry.modules.delete(key);
    throw error;
  }
  return added[0] as EsModule;
}

/** `import()`, for the files that we compile. */
export async function importFrom(importer: Importer, specifier: string, options?: ImportCallOptions): Promise<unknown> {
  const dependency = dependencyOf({ specifier, attributes: options?.with }, importer);
  if (dependency.isOurs && !importer.host.children.includes(dependency.host))
    importer.host.children.push(dependency.host);
  return namespaceOf(await evaluateAsync(dependency, relink));
}

export function relink({ file, suffix, isCompiled }: Foreign): EsModule | undefined {
  const compiled = file && isCompiled ? compiledOf(file) : undefined;
  if (!file || compiled?.format !== 'module') return undefined;
  return registry.moduleOf(file, suffix) ?? link(file, compiled, suffix);
}

/** `require`, for the files that we compile. Node remembers answers by folder, and JavaScript beside them gets others. */
function requireFrom({ file: importer, requireNatively }: Importer, specifier: string): unknown {
  if (Module.isBuiltin(specifier)) return requireNatively(specifier);
  if (!IS_SANDBOXED) return requireNatively(sourceOrAlias(specifier, importer) ?? specifier);
  const file = resolveRequire(specifier, importer, Module.createRequire(importer).resolve);
  return needsCompiling(file, importer) ? requireInSandbox(file) : requireNatively(file);
}

/** Gives a file's module a `require` that follows TypeScript's rules, and returns what both formats get besides. */
export function runtimeFor(importer: Importer, suffix = ''): Runtime {
  const { file, host } = importer;
  host.require = (specifier: string): unknown => requireFrom(importer, specifier);
  let meta: object | undefined;
  return {
    get meta() {
      meta ??= metaOf(file, suffix);
      return meta;
    },
    import: async (specifier, options) => importFrom(importer, `${specifier as string}`, options).catch(throwAsNode),
    changed: registry.announceChange,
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
function dependencyOf(request: Request, importer: Importer, added?: EsModule[]): Dependency {
  const target = resolveImport(request.specifier, importer.file);
  const { file, suffix, error } = target;
  if (error) throw placed(error, importer.file, request.at);
  const foreign: Foreign = { isOurs: false, ...request, ...target, importer, isCompiled: false };
  if (!file) return foreign;
  const known = registry.moduleOf(file, suffix);
  if (known) return known;
  if (!needsCompiling(file, importer.file)) return foreign;
  // Another loader, or CommonJS, has it already.
  if (!suffix && moduleCache[file]) return { ...foreign, isCompiled: true };
  ownership.claim(file);
  const compiled = compiledOf(file);
  if (compiled.format === 'commonjs') return { ...foreign, isCompiled: true };
  if (!added) return link(file, compiled, suffix);
  const module = instantiate(file, compiled, suffix);
  added.push(module);
  return module;
}

function instantiate(file: string, compiled: Compiled, suffix: string): EsModule {
  const module: EsModule = {
    ...importerFor(file),
    isOurs: true,
    key: file + suffix,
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
    nameDefault: (value) => Object.defineProperty(value, 'name', { value: 'default' }),
    imports: importsOf(module),
    importedValues: () => compiled.imports.map((borrowed) => peekAt(module, borrowed)),
  };
  runIn(module, compiled, Object.assign(runtimeFor(module, suffix), own));
  // Few modules are ever required, so the object for that is made when one is.
  const set = (value: unknown): object => Object.defineProperty(module.host, 'exports', { value, writable: true });
  Object.defineProperty(module.host, 'exports', { get: () => requiredValueOf(module), set });
  registry.modules.set(module.key, module);
  return module;
}
