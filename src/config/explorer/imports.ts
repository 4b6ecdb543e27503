// `$import`: the files that a config is laid over.
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { LiftoffError, type ErrorCode } from '../../base/liftoff-error';
import { show } from '../../base/show';
import type { Steps } from '../../base/steps';
import { isPlainObject, isStringList, toList, type Table } from '../../base/values';
import { aliasedLengths, MAX_DEPTH, MAX_EXPANDED, tooDeep } from '../../data/limits';
import { statOf } from '../../discover/folders';

/** A file counts each time that it is named, since files that each name the next twice would never end. */
const MAX_IMPORTS = 1000;

/** What each instance with private members had before it was merged, so that a later load does not add to an earlier one's result. */
const instances = new WeakMap<object, { own: Table; added: string[] }>();

/** `files` starts with the config's own, and gets each one that is read. */
export function followImports(
  config: unknown,
  files: string[],
  joinsLists: boolean,
  read: (file: string) => Steps<unknown>,
): Steps<unknown> {
  let size = 0;
  /** The lists that were made here, and the instances that have taken merged keys here. */
  const written = new WeakSet<object>();

  function* follow(value: unknown, file: string, importers: readonly string[]): Steps<unknown> {
    if (!('$import' in Object(value))) return value;
    const { $import, ...own } = value as Table;
    const names = toList($import);
    if (!isStringList(names)) {
      throw fault('LIFTOFF_EXTENDS_INVALID', file, `must be a path or a list of paths, but is ${show($import)}.`);
    }
    const chain = [...importers, file];
    let merged: unknown = {};
    for (const base of names.map((name) => path.resolve(path.dirname(file), name))) {
      if (chain.includes(base)) {
        throw fault('LIFTOFF_EXTENDS_CYCLE', file, `goes in a circle: ${[...chain, base].join(' -> ')}`);
      }
      if (files.push(base) - 1 > MAX_IMPORTS) throw fault('LIFTOFF_LIMIT', file, `leads to over ${MAX_IMPORTS} files.`);
      const imported = yield* read(base);
      size += (statOf(base)?.size ?? 0) + (aliasedLengths.get(imported as object) ?? 0);
      if (size > MAX_EXPANDED) throw fault('LIFTOFF_LIMIT', file, 'brings in more than 32 million characters.');
      merged = merge(merged, yield* follow(imported, base, chain), base, 1);
    }
    return merge(merged, own, file, 1);
  }

  /** Gives a copy, since a script's exports may be shared. */
  function merge(below: unknown, above: unknown, file: string, depth: number): Table {
    if (depth > MAX_DEPTH) throw tooDeep(file);
    const merged = Object.assign(Object.create(Object.getPrototypeOf(below) as object | null) as Table, below);
    for (const [key, value] of Object.entries(Object(above) as Table)) {
      if (key === '__proto__' || key === 'constructor') continue;
      const old = merged[key];
      if (joinsLists && Array.isArray(old) && Array.isArray(value)) merged[key] = joined(old, value);
      else merged[key] = isTable(old) && isTable(value) ? mergeKey(old, value, file, depth + 1) : value;
    }
    return merged;
  }

  /** A list is copied only once, however many are joined to it. */
  function joined(below: unknown[], above: readonly unknown[]): unknown[] {
    const list = written.has(below) ? below : [...below];
    written.add(list);
    for (const item of above) list.push(item);
    return list;
  }

  /** A copy of an instance would lack its private state, so the upper of two instances is kept where it can be. */
  function mergeKey(below: Table, above: Table, file: string, depth: number): Table {
    if (below === above) return above;
    const { own, added } = instances.get(above) ?? { own: { ...above }, added: [] };
    const merged = merge(below, own, file, depth);
    if (isPlainObject(below) || isPlainObject(above)) return merged;
    if (!hasPrivateMembers(above)) return isDeepStrictEqual(merged, above) ? above : merged;
    if (!Object.isExtensible(above) || written.has(above)) return merged;
    written.add(above);
    for (const key of added) Reflect.deleteProperty(above, key);
    for (const [key, value] of Object.entries(merged)) Reflect.set(above, key, value);
    instances.set(above, { own, added: Object.keys(merged).filter((key) => !(key in own)) });
    return above;
  }

  return follow(config, files[0] as string, []);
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

function fault(code: ErrorCode, file: string, problem: string): LiftoffError {
  return Object.assign(new LiftoffError(code, `${file}: "$import" ${problem}`, { path: file }), { filepath: file });
}
