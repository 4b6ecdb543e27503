// One file as an explorer reads it: its loader, its key in a package file, and its `$import`.
import fs from 'node:fs';
import path from 'node:path';
import hasOwn from 'hasown';
import { LiftoffError, type ErrorCode } from '../../base/liftoff-error';
import { onDemand } from '../../base/node/on-demand';
import { fork, type Steps } from '../../base/steps';
import type { CosmiconfigResult as Result, Loader, Loaders, Options } from '../../base/types/explorer';
import { isString, type Table } from '../../base/values';
import { checkSize } from '../../data/limits';
import { dependenciesFinder, uncached } from './scripts';

const encodingModule = onDemand(() => import('../../data/encoding'));
const importsModule = onDemand(() => import('./imports'));

export interface Reading extends Required<Pick<Options, 'loaders' | 'packageProp' | 'mergeImportArrays'>> {
  /** Whether the caches are off, or have been cleared. */
  isFresh: boolean;
}

export function* readResult(reading: Reading, filepath: string): Steps<Result> {
  const files = [filepath];
  const own = yield* readConfig(reading, filepath);
  const hasImports = typeof own === 'object' && own !== null && '$import' in own;
  const config = hasImports
    ? yield* importsModule().followImports(own, files, reading.mergeImportArrays, (file) => readConfig(reading, file))
    : own;
  return config === null ? null : resultOf(config, files);
}

/** `files` are those that were read for it, the config's own first. */
export function resultOf(config: unknown, files: readonly string[]): Result {
  const filepath = files[0] as string;
  const result = config === undefined ? { filepath, config, isEmpty: true } : { config, filepath };
  const scripts = files.map(dependenciesFinder);
  const dependencies = (): string[] => [...new Set([...files, ...scripts.flatMap((find) => find())])].slice(1);
  return Object.defineProperty(result, 'dependencies', { get: dependencies, set: setOwn, configurable: true });
}

/** A tool may have a use of its own for that name. */
function setOwn(this: object, value: unknown): void {
  Object.defineProperty(this, 'dependencies', { value, enumerable: true, writable: true });
}

function* readConfig(reading: Reading, file: string): Steps<unknown> {
  const value = yield* readValue(reading, file);
  const isPackageFile = path.parse(file).name === 'package';
  return isPackageFile && value !== undefined ? (keyOf(value, reading.packageProp) ?? null) : value;
}

/** What the file's loader gives. A blank file needs none. */
export function* readValue({ loaders, isFresh }: Reading, file: string): Steps<unknown> {
  try {
    const text = textOf(file);
    if (text.trim() === '') return undefined;
    const loader = loaderFor(loaders, file);
    if (isFresh) uncached.add(file);
    const load = (): unknown => loader(file, text);
    return yield* fork(load, load);
  } catch (error) {
    Reflect.set(Object(error) as object, 'filepath', file);
    throw error;
  }
}

export function loaderFor(loaders: Loaders, file: string, code: ErrorCode = 'LIFTOFF_CONFIG_LOAD'): Loader {
  const extension = path.extname(file);
  const loader = loaders[extension || 'noExt'] ?? loaders.default;
  if (typeof loader === 'function') return loader;
  const message = `No loader specified for extension "${extension}": the tool has no function that reads ${file}.`;
  throw new LiftoffError(code, message, { path: file });
}

/** A key with a dot in it comes before the path that it spells. */
export function keyOf(value: unknown, key: string | readonly string[]): unknown {
  if (isString(key) && hasOwn(Object(value) as object, key)) return (value as Table)[key];
  const keys = isString(key) ? key.split('.') : key;
  return keys.reduce((table, each) => (table as Table | null | undefined)?.[each], value);
}

/** Errors are Node's own, since tools test for their codes. */
function textOf(file: string): string {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  checkSize(file, stats?.size ?? 0);
  const text = fs.readFileSync(file, 'utf8');
  // Windows PowerShell saves UTF-16.
  return text.startsWith('\uFFFD\uFFFD') ? encodingModule().decode(fs.readFileSync(file), file).text : text;
}
