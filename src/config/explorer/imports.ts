// `$import`: the files that a config is laid over.
import path from 'node:path';
import { LiftoffError, type ErrorCode } from '../../base/liftoff-error';
import { show } from '../../base/show';
import type { Steps } from '../../base/steps';
import { isStringList, toList, type Table } from '../../base/values';
import { aliasedLengths, MAX_EXPANDED } from '../../data/limits';
import { statOf } from '../../discover/folders';
import { createMerger } from './merge';

/** A file counts each time that it is named, since files that each name the next twice would never end. */
const MAX_IMPORTS = 1000;

/** `files` starts with the config's own, and gets each one that is read. */
export function* followImports(
  config: unknown,
  files: string[],
  joinsLists: boolean,
  read: (file: string) => Steps<unknown>,
): Steps<unknown> {
  let size = 0;
  const merger = createMerger(joinsLists);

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
      merged = merger.merge(merged, yield* follow(imported, base, chain), base);
    }
    return merger.merge(merged, own, file);
  }

  return merger.withInstances(yield* follow(config, files[0] as string, []));
}

function fault(code: ErrorCode, file: string, problem: string): LiftoffError {
  return Object.assign(new LiftoffError(code, `${file}: "$import" ${problem}`, { path: file }), { filepath: file });
}
