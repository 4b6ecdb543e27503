// The two objects that stand for a module's exports.
import type { InspectOptions } from 'node:util';
import { INSPECT, printableProxy } from '../../base/node/printable-proxy';
import type { Getter } from '../../typescript/types';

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
    Reflect.deleteProperty(target, INSPECT);
    const newNames = [...exports.getters.keys()].filter((name) => !Object.hasOwn(target, name));
    for (const name of newNames.sort()) {
      const value = printedAs(() => getters().get(name)?.());
      Object.defineProperty(target, name, { value, writable: true, enumerable: true });
    }
    if (exports.isComplete) Object.preventExtensions(target);
    return exports.getters;
  };
  // `console.log` prints the target itself, and looks for this key first. That is the moment to fill it.
  Object.defineProperty(target, INSPECT, { get: () => void getters(), configurable: true });
  const describe = (key: string | symbol): PropertyDescriptor | undefined => {
    const getter = getters().get(key as string);
    const descriptor = Reflect.getOwnPropertyDescriptor(target, key);
    return getter ? { ...descriptor, value: getter() } : descriptor;
  };
  const has = (key: string | symbol): boolean => getters().has(key as string) || key in target;
  return printableProxy(target, {
    get: (_, key): unknown => (typeof key === 'string' ? getters().get(key)?.() : Reflect.get(target, key)),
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
}

/** A stand-in that prints as the export's present value. */
function printedAs(getter: Getter): object {
  return {
    [INSPECT](_depth: number, options: InspectOptions, inspect: (value: string, options: InspectOptions) => string) {
      try {
        const value = getter();
        // A string that is returned from here is printed bare.
        return typeof value === 'string' ? inspect(value, options) : value;
      } catch (error) {
        if ((error as Error).name === 'ReferenceError') return '<uninitialized>';
        throw error;
      }
    },
  };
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
    [INSPECT]: { value: () => ({ ...object }) },
  });
}

export function fillRequiredObject(object: Namespace, { getters }: Exports): void {
  for (const name of Object.keys(object)) delete object[name];
  for (const name of [...getters.keys()].sort()) {
    Object.defineProperty(object, name, { get: getters.get(name), enumerable: true, configurable: true });
  }
}
