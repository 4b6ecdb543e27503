// Finds, compiles and joins up a graph of ES modules. Nothing of them runs yet.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { extensionOf, isTypeScript } from '../../../base/built-in';
import { LACKS_YARNS_HOOKS } from '../../../base/node-require';
import { onDemand } from '../../../base/on-demand';
import { isPathRequest } from '../../../discover/packages';
import { announceChange } from '../../import-hooks/facade';
import { isDeclaredModule } from '../../module-kind';
import { compiledOf } from '../compiled';
import { resolveImport, resolveRequire } from '../resolve-import';
import { claim, isInPackages, isLeftToNode } from '../territory';
import type { Body, Compiled, Linkage, Runtime } from '../types';
import { importsOf, namespaceOf } from './bindings';
import { evaluateAsync, evaluateSync } from './evaluate';
import type { Dependency, EsModule, Foreign, Importer } from './graph';
import { urlFor } from './meta-resolve';
import { emptyNamespace } from './namespace';
import { importerFor, runIn } from './run';
import { moduleCache } from './sandbox';

const scanImportsModule = onDemand<typeof import('./scan-imports')>(() => require('./scan-imports'));

const modules = new Map<string, EsModule>();

/** Modules that failed or never ran are read again by the next load, since their files may have been mended. */
export function forgetUnfinished(): void {
  const all = [...modules.values()];
  if (all.some(({ state }) => state === 'visiting' || state === 'waiting')) return;
  for (const { key, namespace } of all.filter(({ state }) => state !== 'done')) {
    modules.delete(key);
    if (moduleCache[key]?.exports === namespace) delete moduleCache[key];
  }
}

/** The module of a file. Taking the file out of `require.cache` makes the next one a new one. */
export function linkedModule(file: string, suffix = ''): EsModule | undefined {
  const module = modules.get(file + suffix);
  const wasEvicted = module?.state === 'done' && !suffix && moduleCache[file]?.exports !== module.namespace;
  return wasEvicted ? undefined : module;
}

export function link(file: string, compiled: Compiled, suffix = ''): EsModule {
  const added = [instantiate(file, compiled, suffix)];
  try {
    for (const module of added) {
      module.dependencies = module.compiled.requests.map((request) => dependencyOf(request, module, added));
      module.host.children = module.dependencies.flatMap((each) => (each.isOurs ? each.host : []));
    }
  } catch (error) {
    for (const { key } of added) modules.delete(key);
    throw error;
  }
  return added[0] as EsModule;
}

/** `import()`, for the files that we compile. */
export async function importFrom(importer: Importer, specifier: string, options?: ImportCallOptions): Promise<unknown> {
  const dependency = dependencyOf({ specifier, attributes: options?.with }, importer);
  return namespaceOf(await evaluateAsync(dependency, relink));
}

export function relink({ file, suffix, isCompiled }: Foreign): EsModule | undefined {
  const compiled = file && isCompiled ? compiledOf(file) : undefined;
  return file && compiled?.format === 'module'
    ? (linkedModule(file, suffix) ?? link(file, compiled, suffix))
    : undefined;
}

/** `require`, for the files that we compile. */
function requireFrom(importer: Importer, specifier: string): unknown {
  const file = resolveRequire(specifier, importer.file);
  const isUnknown = path.isAbsolute(file) && !isTypeScript(file) && !moduleCache[file];
  if (!isUnknown || !needsOurLinker(file, importer.file)) return importer.requireNatively(file);
  const module = linkedModule(file) ?? link(file, compiledOf(file));
  importer.host.children.push(module.host);
  evaluateSync(module);
  return namespaceOf(module);
}

/** Gives a file's module a `require` that follows TypeScript's rules, and returns what both formats get besides. */
export function equip(importer: Importer): Runtime {
  const { file, host } = importer;
  // Set on this module alone, so that no other file's imports change their meaning.
  host.require = (specifier: string): unknown => requireFrom(importer, specifier);
  const url = pathToFileURL(file).href;
  const resolve = (specifier: string): string => urlFor(specifier, file);
  return {
    meta: { url, filename: file, dirname: path.dirname(file), resolve },
    import: async (specifier, options) => importFrom(importer, String(specifier), options),
    changed: announceChange,
  };
}

/** A new module of ours joins `added`, for the caller to link. With no such list, it is linked here. */
function dependencyOf(request: Linkage['requests'][number], importer: Importer, added?: EsModule[]): Dependency {
  const { file, suffix } = resolveImport(request.specifier, importer.file);
  const foreign: Foreign = { isOurs: false, ...request, file, suffix, importer, isCompiled: false };
  if (!file) return foreign;
  const known = linkedModule(file, suffix);
  if (known) return known;
  if (isTypeScript(file) ? isLeftToNode(file, importer.file) : !needsOurLinker(file, importer.file)) return foreign;
  // Another loader, or CommonJS, has it already.
  if (!suffix && moduleCache[file]) return { ...foreign, isCompiled: true };
  claim(file);
  const compiled = compiledOf(file);
  if (compiled.format === 'commonjs') return { ...foreign, isCompiled: true };
  if (!added) return link(file, compiled, suffix);
  const module = instantiate(file, compiled, suffix);
  added.push(module);
  return module;
}

/** Whether a JavaScript module imports something that Node could not link, so that it has to be ours too. */
function needsOurLinker(file: string, from: string): boolean {
  const isOursToScan = (each: string): boolean =>
    ['.js', '.mjs'].includes(extensionOf(each)) && (LACKS_YARNS_HOOKS || !isInPackages(each));
  if (!isOursToScan(file)) return false;
  if (LACKS_YARNS_HOOKS && isInPackages(file)) return isDeclaredModule(file);
  const files = new Set([file]);
  for (const each of files) {
    for (const specifier of scanImportsModule().specifiersIn(each)) {
      const target = resolveImport(specifier, each).file;
      if (!target) continue;
      if (isTypeScript(target) && !isLeftToNode(target, from)) return true;
      if (LACKS_YARNS_HOOKS && !isPathRequest(specifier)) return true;
      if (isOursToScan(target)) files.add(target);
    }
  }
  return false;
}

function instantiate(file: string, compiled: Compiled, suffix: string): EsModule {
  const module: EsModule = {
    ...importerFor(file),
    isOurs: true,
    key: file + suffix,
    compiled,
    dependencies: [],
    getters: {},
    resume: () => undefined,
    paused: undefined,
    state: 'linked',
    namespace: Object.defineProperty(emptyNamespace(), '__esModule', { value: true, configurable: true }),
    isSealed: false,
  };
  const define = (body: Body): void => {
    const steps = body((getters) => (module.getters = getters));
    module.paused = steps.next();
    module.resume = () => steps.next();
  };
  const runtime = equip(module);
  Object.assign(runtime.meta, { url: pathToFileURL(file).href + suffix });
  runIn(module, compiled, { ...runtime, imports: importsOf(module), define });
  module.host.exports = module.namespace;
  modules.set(module.key, module);
  return module;
}
