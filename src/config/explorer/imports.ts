// `$import`: the files that a config is laid over.
import path from 'node:path';
import { LiftoffError, type ErrorCode } from '../../base/liftoff-error';
import { show } from '../../base/show';
import type { Steps } from '../../base/steps';
import { isStringList, toList, type Table } from '../../base/values';
import { MAX_DEPTH, tooDeep } from '../../data/limits';

/** A file counts each time that it is named, since files that each name the next twice would never end. */
const MAX_IMPORTS = 1000;

/** `files` starts with the config's own, and gets each one that is read. */
export function followImports(
  config: unknown,
  files: string[],
  joinsLists: boolean,
  read: (file: string) => Steps<unknown>,
): Steps<unknown> {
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
      merged = merge(merged, yield* follow(yield* read(base), base, chain), base, 1);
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
      if (joinsLists && Array.isArray(old) && Array.isArray(value)) merged[key] = old.concat(value);
      else merged[key] = isTable(old) && isTable(value) ? merge(old, value, file, depth + 1) : value;
    }
    return merged;
  }

  return follow(config, files[0] as string, []);
}

/** An instance of a class is one, and a Date, a Map or a RegExp is not. */
function isTable(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object Object]';
}

function fault(code: ErrorCode, file: string, problem: string): LiftoffError {
  return Object.assign(new LiftoffError(code, `${file}: "$import" ${problem}`, { path: file }), { filepath: file });
}
