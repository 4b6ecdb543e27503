// The two objects that stand for a module's exports.
import type { Getter } from '../types';

export type Namespace = Record<string, unknown>;

export interface Exports {
  getters: Map<string, Getter>;
  /** False while a module behind `export *` has yet to run and tell its names. */
  isComplete: boolean;
}

function emptyModule(): Namespace {
  return Object.defineProperty(Object.create(null) as Namespace, Symbol.toStringTag, { value: 'Module' });
}

/** Acts as the language's module namespace object: its values are live, and nothing about it can be changed. */
export function createNamespace(exportsNow: () => Exports): Namespace {
  const target = emptyModule();
  // A proxy may show only the properties that its target has.
  const getters = (): Exports['getters'] => {
    const exports = exportsNow();
    if (!Object.isExtensible(target)) return exports.getters;
    for (const name of exports.getters.keys()) {
      Object.defineProperty(target, name, { writable: true, enumerable: true, configurable: false });
    }
    if (exports.isComplete) Object.preventExtensions(target);
    return exports.getters;
  };
  const describe = (key: string | symbol): PropertyDescriptor | undefined => {
    const getter = getters().get(key as string);
    const descriptor = Reflect.getOwnPropertyDescriptor(target, key);
    return getter ? { ...descriptor, value: getter() } : descriptor;
  };
  const has = (key: string | symbol): boolean => getters().has(key as string) || key in target;
  const namespace = new Proxy(target, {
    get: (_, key) => (typeof key === 'string' ? getters().get(key)?.() : (Reflect.get(target, key) as unknown)),
    getOwnPropertyDescriptor: (_, key) => describe(key),
    has: (_, key) => has(key),
    ownKeys: () => [...[...getters().keys()].sort(), Symbol.toStringTag],
    set: () => false,
    deleteProperty: (_, key) => !has(key),
    defineProperty: (_, key, wanted) => changesNothing(wanted, describe(key)),
    setPrototypeOf: (_, prototype) => prototype === null,
    isExtensible: () => getters() && Object.isExtensible(target),
    preventExtensions: () => getters() && !Object.isExtensible(target),
  });
  // `console.log` looks past the traps of the outermost proxy.
  return new Proxy(namespace, {});
}

function changesNothing(wanted: PropertyDescriptor, present: PropertyDescriptor | undefined): boolean {
  if (!present) return false;
  return Object.entries(wanted).every(
    ([field, value]) => field in present && Object.is(value, Reflect.get(present, field)),
  );
}

/** What `require` gives. It is an ordinary object, and has the mark by which compiled CommonJS knows a module. */
export function createRequiredObject(): Namespace {
  const object = emptyModule();
  return Object.defineProperties(object, {
    __esModule: { value: true, configurable: true },
    // Printing it would show a getter in place of each value.
    [Symbol.for('nodejs.util.inspect.custom')]: { value: () => ({ ...object }) },
  });
}

export function fillRequiredObject(object: Namespace, { getters }: Exports): void {
  for (const name of Object.keys(object)) delete object[name];
  for (const name of [...getters.keys()].sort()) {
    Object.defineProperty(object, name, { get: getters.get(name), enumerable: true, configurable: true });
  }
}
