// What an ES module sees of CommonJS and of JSON.
import { NAMES_MODULE_EXPORTS } from '../../base/node/releases';
import type { Loaded } from './graph';
import { createNamespace, type Exports, type Namespace } from './namespace';

const WHOLE_EXPORTS = NAMES_MODULE_EXPORTS ? ['default', 'module.exports'] : ['default'];

/** The namespace of each `module.exports`, so that all its importers get the same one. */
const namespaces = new WeakMap<object, Loaded>();

export function hasNameIn(exported: unknown): (name: string) => boolean {
  return (name) => WHOLE_EXPORTS.includes(name) || name in Object(exported);
}

/** Node copies CommonJS's values when it has run. Our own TypeScript was written as a module, and so stays live. */
export function asCommonJs(exported: unknown, kind: 'copied' | 'built in' | 'as written', isJson = false): Loaded {
  const exports = Object(exported) as Namespace;
  const known = namespaces.get(exports);
  const names = exports === exported && !Array.isArray(exported) ? Object.keys(exports) : [];
  // A module that was first met in a cycle may have gained names since, and then needs a new namespace.
  if (known && names.every((name) => name in known.namespace)) return known;
  const copies = new Map(
    kind === 'copied' ? names.map((name) => [name, Object.getOwnPropertyDescriptor(exports, name)]) : [],
  );
  const isModule = kind === 'as written' && exports.__esModule;
  const hasOwnDefault = isModule && 'default' in exports;
  const read = (name: string, isPeek = false): unknown => {
    if (name === 'module.exports' || (name === 'default' && !hasOwnDefault)) return exported;
    const copy = copies.get(name);
    if (copy && 'value' in copy) return copy.value;
    return isPeek ? Object.getOwnPropertyDescriptor(exports, name)?.value : exports[name];
  };
  // Node's namespace has `undefined` for a getter that throws, such as that of an optional dependency.
  const listedValueOf = (name: string): unknown => {
    try {
      return read(name);
    } catch (error) {
      if (kind === 'copied') return undefined;
      throw error;
    }
  };
  const whole = kind === 'copied' && !isJson ? WHOLE_EXPORTS : ['default'];
  // A default import of a module that has no default export is forgiven, but none is listed.
  const listed = isModule ? names : [...names, ...whole];
  const all: Exports = { getters: new Map(listed.map((name) => [name, () => listedValueOf(name)])), isComplete: true };
  const loaded = {
    namespace: createNamespace(() => all),
    read,
    ...(kind === 'built in' && { has: hasNameIn(exported) }),
  };
  namespaces.set(exports, loaded);
  return loaded;
}
