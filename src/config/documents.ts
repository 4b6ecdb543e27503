import path from 'node:path';
import hasOwn from 'hasown';
import type { Context } from '../base/context';
import { LiftoffError } from '../base/liftoff-error';
import { onDemand } from '../base/node/on-demand';
import type { Steps } from '../base/steps';
import { isString, toList, type Table } from '../base/values';
import { MAX_DEPTH } from '../data/limits';
import type { FoundFile } from '../discover/config-files';
import { blamingGetters } from '../load/read-file';
import { mergeInto } from './merge';

const findBaseModule = onDemand(() => import('./find-base'));

/** One config file, with the files that it extends. */
export interface Document extends FoundFile {
  /** A copy of the file's own keys, without `extends`. */
  own: Table;
  bases: Document[];
  /** The length of the longest chain of `extends` below this file. */
  height: number;
}

export type ReadFile = (file: FoundFile) => Steps<unknown>;
export type ReadDocument = (file: FoundFile) => Steps<Document>;

/** Returns a reader that follows `extends` and reads each file once, however many others extend it. */
export function documentReader(context: Context, readFile: ReadFile): ReadDocument {
  const documents = new Map<string, Document>();

  function* read(file: FoundFile, chain: readonly string[]): Steps<Document> {
    const known = documents.get(file.path);
    if (chain.includes(file.path)) throw circular(file.path, chain);
    if (chain.length + (known?.height ?? 0) > MAX_DEPTH) throw tooLong(chain[0] ?? file.path);
    if (known) return known;

    const { extends: entries, ...own } = copyOf(yield* readFile(file), file.path);
    const key = context.tool.configName;
    if (key && hasOwn(own, key) && isString(own[key])) own[key] = path.resolve(path.dirname(file.path), own[key]);
    const document: Document = { ...file, own, bases: [], height: 0 };
    for (const entry of toList(entries || [])) {
      const base = yield* read(findBaseModule().findBase(context, entry, file), [...chain, file.path]);
      document.bases.push(base);
      document.height = Math.max(document.height, base.height + 1);
    }
    documents.set(file.path, document);
    return document;
  }

  return (file) => read(file, []);
}

function copyOf(value: unknown, file: string): Table {
  return Object(value) === value ? blamingGetters(file, () => mergeInto({}, value as object, 'replace', file)) : {};
}

/** A document's keys over those of everything that it extends. The result shares nothing with other results. */
export function flatten(document: Document, flattened = new Map<Document, Table>()): Table {
  const result: Table = {};
  for (const base of document.bases) {
    const values = flattened.get(base) ?? flatten(base, flattened);
    flattened.set(base, values);
    mergeInto(result, values, 'by position', base.path);
  }
  return mergeInto(result, document.own, 'by position', document.path);
}

function circular(file: string, chain: readonly string[]): LiftoffError {
  const message = `We encountered a circular extend for file: ${file}. Please remove the recursive extends.`;
  return new LiftoffError('LIFTOFF_EXTENDS_CYCLE', `${message}\n  ${[...chain, file].join('\n  extends ')}`, {
    path: file,
  });
}

function tooLong(file: string): LiftoffError {
  const message = `${file}: "extends" goes more than ${MAX_DEPTH} files deep. Join some of the files.`;
  return new LiftoffError('LIFTOFF_LIMIT', message, { path: file });
}
