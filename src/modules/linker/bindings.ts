// Follows an imported name to the variable behind it.
import type { ImportedName, Getter } from '../../typescript/types';
import { loadedOf } from './foreign';
import type { Dependency, EsModule, Foreign } from './graph';
import { createNamespace, createRequiredObject, fillRequiredObject, type Exports, type Namespace } from './namespace';

/** The export that takes the place of the whole module under `require`. */
const FOR_REQUIRE = 'module.exports';

/** The object through which a module's code reads its imports. */
export function importsOf(module: EsModule): Namespace {
  const imports = Object.create(null) as Namespace;
  for (const importedName of module.compiled.imports) {
    let getter: Getter | undefined;
    const get = (): unknown => {
      getter ??= follow(module, importedName, []);
      return getter?.();
    };
    Object.defineProperty(imports, importedName.as, { get });
  }
  return imports;
}

/** The value of an import, for a debugger. */
export function peekAt(module: EsModule, importedName: ImportedName): unknown {
  try {
    return follow(module, importedName, [])?.(true);
  } catch (error) {
    // In a cycle, the variable may have no value yet.
    if ((error as Error).name === 'ReferenceError') return undefined;
    throw error;
  }
}

export function namespaceOf(dependency: Dependency): Namespace {
  if (!dependency.isOurs) return loadedOf(dependency).namespace;
  dependency.namespace ??= createNamespace(() => exportsOf(dependency));
  return dependency.namespace;
}

export function requiredValueOf(module: EsModule): unknown {
  const exports = exportsOf(module);
  if (module.state === 'done' && exports.getters.has(FOR_REQUIRE)) return exports.getters.get(FOR_REQUIRE)?.();
  module.required ??= { object: createRequiredObject() };
  if (module.required.filledFrom !== exports) fillRequiredObject(module.required.object, exports);
  module.required.filledFrom = exports;
  return module.required.object;
}

/** What a module exports, as far as that is known. A type that it passes on is not among them. */
export function exportsOf(module: EsModule): Exports {
  if (module.exports?.isComplete) return module.exports;
  const getters = new Map<string, Getter>();
  for (const name of starsOf(module).flatMap(ownNamesOf)) {
    const getter = getters.get(name) ?? bindingOf(module, name, []);
    if (getter) getters.set(name, getter);
  }
  module.exports = { getters, isComplete: foreignStarsOf(module).every(({ loaded }) => loaded) };
  return module.exports;
}

function ownNamesOf(source: Dependency): string[] {
  if (source.isOurs) return [...source.getters.keys(), ...source.compiled.reexports.map(({ as }) => as)];
  const names = Object.keys(source.loaded?.namespace ?? {});
  // Passed on from CommonJS, this name would make `require` give that in place of the module that passes it on.
  return source.loaded?.read ? names.filter((name) => name !== FOR_REQUIRE) : names;
}

/** The modules behind `export *` whose names are unknown until they have run. */
export function foreignStarsOf(module: EsModule): Foreign[] {
  return starsOf(module).filter((source) => !source.isOurs);
}

/** A module, and everything that it passes on with `export *`. */
function starsOf(root: Dependency): Dependency[] {
  const sources = new Set([root]);
  for (const source of sources) {
    if (source.isOurs) for (const star of source.compiled.stars) sources.add(source.dependencies[star] as Dependency);
  }
  return [...sources];
}

type Trail = [EsModule, string][];

function follow(
  module: EsModule,
  { request, name }: Pick<ImportedName, 'request' | 'name'>,
  trail: Trail,
): Getter | undefined {
  const source = module.dependencies[request] as Dependency;
  if (name === undefined) return () => namespaceOf(source);
  if (source.isOurs) return bindingOf(source, name, trail);
  const { loaded } = source;
  if (loaded && !loaded.read && !(name in loaded.namespace)) return undefined;
  return (isPeek) => {
    const ready = loadedOf(source);
    return ready.read ? ready.read(name, isPeek) : ready.namespace[name];
  };
}

function bindingOf(module: EsModule, name: string, trail: Trail): Getter | undefined {
  const own = module.getters.get(name);
  if (own) return own;
  if (trail.some(([each, sought]) => each === module && sought === name)) return undefined;
  trail.push([module, name]);
  const reexport = module.compiled.reexports.find(({ as }) => as === name);
  if (reexport) return follow(module, reexport, trail);
  for (const request of name === 'default' ? [] : module.compiled.stars) {
    const source = module.dependencies[request] as Dependency;
    const mayHaveIt = source.isOurs || name in (source.loaded?.namespace ?? {});
    const getter = mayHaveIt ? follow(module, { request, name }, trail) : undefined;
    if (getter) return getter;
  }
  return undefined;
}
