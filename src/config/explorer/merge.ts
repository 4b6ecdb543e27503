// Lays a config over what it imports, by cosmiconfig's rules. It merges into copies, since a script's exports may be shared.
import { isDeepStrictEqual } from 'node:util';
import { isPlainObject, type Table } from '../../base/values';
import { MAX_DEPTH, tooDeep } from '../../data/limits';

/** The keys that an instance had before it took merged ones, so that a later load does not add to an earlier one's result. */
const keysBeforeMerging = new WeakMap<object, Table>();

export interface Merger {
  /** `file` is the one that `above` comes from. */
  merge(below: unknown, above: unknown, file: string): Table;
  /** To be called after the last merge. A copy of an instance lacks its private state, so this puts instances back. */
  withInstances(config: unknown): unknown;
}

/** Serves one load of one config. */
export function createMerger(joinsLists: boolean): Merger {
  /** The tables and lists that were made here, which nobody else holds. */
  const copies = new WeakSet<object>();
  /** For a table that was merged of two instances, the upper one. */
  const upperInstances = new WeakMap<object, Table>();

  function merge(below: unknown, above: unknown, file: string, depth = 1): Table {
    if (depth > MAX_DEPTH) throw tooDeep(file);
    const merged = Object.assign(Object.create(Object.getPrototypeOf(below) as object | null) as Table, keysOf(below));
    copies.add(merged);
    for (const [key, value] of Object.entries(keysOf(above))) {
      if (key === '__proto__' || key === 'constructor') continue;
      const old = merged[key];
      if (joinsLists && Array.isArray(old) && Array.isArray(value)) merged[key] = joined(old, value);
      else merged[key] = isTable(old) && isTable(value) ? mergeKey(old, value, file, depth + 1) : value;
    }
    return merged;
  }

  /** A list is copied only once, however many are joined to it. */
  function joined(below: unknown[], above: readonly unknown[]): unknown[] {
    const list = copies.has(below) ? below : below.slice();
    copies.add(list);
    const start = list.length;
    above.forEach((item, index) => (list[start + index] = item));
    list.length = start + above.length;
    return list;
  }

  function mergeKey(below: Table, above: Table, file: string, depth: number): Table {
    if (below === above) return above;
    const merged = merge(below, above, file, depth);
    const instance = copies.has(above) ? upperInstances.get(above) : above;
    if (instance && !isPlainObject(instance) && !isPlainObject(below)) upperInstances.set(merged, instance);
    return merged;
  }

  function withInstances(config: unknown): unknown {
    const slots = slotsIn(config);
    const inUse = new Set(slots.map(([table, key]) => table[key]));
    for (const [table, key] of slots.toReversed()) {
      const merged = table[key] as Table;
      const instance = upperInstances.get(merged);
      if (!instance) continue;
      // An instance that stands under another key too must stay as it is there.
      const hasMergedKeys = isDeepStrictEqual(merged, instance) || (!inUse.has(instance) && giveKeys(instance, merged));
      if (!hasMergedKeys) continue;
      table[key] = instance;
      inUse.add(instance);
    }
    return config;
  }

  /** Each key of a copy that holds a table, outermost first. */
  function slotsIn(value: unknown): [Table, string][] {
    if (!isTable(value) || !copies.has(value)) return [];
    const keys = Object.keys(value).filter((key) => isTable(value[key]));
    return keys.flatMap((key): [Table, string][] => [[value, key], ...slotsIn(value[key])]);
  }

  return { merge, withInstances };
}

function keysOf(value: unknown): Table {
  return keysBeforeMerging.get(value as object) ?? (Object(value) as Table);
}

/** Changes an instance only if a copy could not stand for it, and returns whether it did. */
function giveKeys(instance: Table, merged: Table): boolean {
  const isOpen = Object.values(Object.getOwnPropertyDescriptors(instance)).every(
    ({ configurable, enumerable }) => configurable || !enumerable,
  );
  if (!hasPrivateMembers(instance) || !Object.isExtensible(instance) || !isOpen) return false;
  keysBeforeMerging.set(instance, { ...keysOf(instance) });
  for (const key of Object.keys(instance)) delete instance[key];
  Object.assign(instance, merged);
  return true;
}

/** An instance of a class is one, and a Date, a Map or a RegExp is not. */
function isTable(value: unknown): value is Table {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** Only the text of a class shows that. */
function hasPrivateMembers(instance: object): boolean {
  const prototype = Object.getPrototypeOf(instance) as object | null;
  return prototype !== null && (String(prototype.constructor).includes('.#') || hasPrivateMembers(prototype));
}
