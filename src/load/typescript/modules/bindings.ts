// Follows an imported name to the variable behind it.
import type { Borrowed } from '../types';
import { requireForeign } from './foreign';
import type { Dependency, EsModule, Foreign, Loaded, Namespace } from './graph';
import { fillNamespace } from './namespace';

type Getter = () => unknown;

/** The object through which a module's code reads its imports. */
export function importsOf(module: EsModule): object {
  const imports = Object.create(null) as object;
  for (const borrowed of module.compiled.imports) {
    let getter: Getter | undefined;
    const get = (): unknown => {
      getter ??= follow(module, borrowed, []);
      return getter?.();
    };
    Object.defineProperty(imports, borrowed.as, { get });
  }
  return imports;
}

export function namespaceOf(dependency: Dependency): Namespace {
  if (!dependency.isOurs) return loadedOf(dependency).namespace;
  if (dependency.isSealed) return dependency.namespace;
  const names = namesOf(dependency);
  fillNamespace(dependency.namespace, names, (name) => bindingOf(dependency, name, []) as Getter);
  dependency.isSealed = foreignStarsOf(dependency).every(({ loaded }) => loaded);
  return dependency.namespace;
}

/** The names that a module exports, as far as they are known. A type that it passes on is not among them. */
export function namesOf(module: EsModule): string[] {
  const candidates = starsOf(module).flatMap((source) => {
    if (!source.isOurs) return Object.keys(source.loaded?.namespace ?? {});
    return [...Object.keys(source.getters), ...source.compiled.reexports.map(({ as }) => as)];
  });
  return [...new Set(candidates)].filter((name) => bindingOf(module, name, []));
}

/** The modules behind `export *` whose names are unknown until they have run. */
export function foreignStarsOf(module: EsModule): Foreign[] {
  return starsOf(module).filter((source) => !source.isOurs);
}

/** Throws Node's error for an import that its source cannot have. */
export function assertImportsExist(module: EsModule): void {
  for (const borrowed of module.compiled.imports) {
    const source = module.dependencies[borrowed.request] as Dependency;
    const isOpen = starsOf(source).some((each) => !each.isOurs && (!each.loaded || each.loaded.read));
    if (isOpen || borrowed.mayBeType || follow(module, borrowed, [])) continue;
    throw missingExport(module, borrowed, new Set());
  }
}

/** Where a barrel passes on a name that its own source lacks, the barrel is at fault. */
function missingExport(module: EsModule, { request, name }: Borrowed, seen: Set<Borrowed>): SyntaxError {
  for (const source of starsOf(module.dependencies[request] as Dependency).filter((each) => each.isOurs)) {
    const passedOn = source.compiled.reexports.find((each) => each.as === name && !seen.has(each));
    if (passedOn) return missingExport(source, passedOn, seen.add(passedOn));
  }
  const specifier = module.compiled.requests[request]?.specifier;
  return new SyntaxError(
    `The requested module '${specifier}' does not provide an export named '${name}'\nImported by ${module.file}`,
  );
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

function follow(module: EsModule, { request, name }: Borrowed, trail: Trail): Getter | undefined {
  const source = module.dependencies[request] as Dependency;
  if (name === undefined) return () => namespaceOf(source);
  if (source.isOurs) return bindingOf(source, name, trail);
  const { loaded } = source;
  if (loaded && !loaded.read && !(name in loaded.namespace)) return undefined;
  return () => {
    const { namespace, read } = loadedOf(source);
    return read ? read(name) : namespace[name];
  };
}

function bindingOf(module: EsModule, name: string, trail: Trail): Getter | undefined {
  if (Object.hasOwn(module.getters, name)) return module.getters[name];
  if (trail.some(([each, sought]) => each === module && sought === name)) return undefined;
  trail.push([module, name]);
  const reexport = module.compiled.reexports.find(({ as }) => as === name);
  if (reexport) return follow(module, reexport, trail);
  for (const request of name === 'default' ? [] : module.compiled.stars) {
    const source = module.dependencies[request] as Dependency;
    const mayHaveIt = source.isOurs || name in (source.loaded?.namespace ?? {});
    const getter = mayHaveIt ? follow(module, { request, name, as: name }, trail) : undefined;
    if (getter) return getter;
  }
  return undefined;
}

/** In a cycle, a function may be called before its module's imports have had their turn. */
function loadedOf(foreign: Foreign): Loaded {
  foreign.loaded ??= requireForeign(foreign);
  return foreign.loaded;
}
