import type { Context } from '../base/context';
import type { Steps } from '../base/steps';
import type { Env, Place, PrepareOptions } from '../base/types/options';
import { isPlainObject, type Table } from '../base/values';
import { documentReader, flatten } from '../config/documents';
import { findPlace, type FoundFile } from '../discover/config-files';
import { startingFolder } from '../discover/folders';
import { makeRequirable } from '../load/main-config';
import { readFile } from '../load/read-file';

/** Fills in the env for `configFiles` keyed by name, in the shape of the liftoff version that took that form. */
export function* addKeyedFiles<E extends Env>(context: Context, env: E, options: PrepareOptions): Steps<E> {
  const entries = Object.entries(context.tool.configFiles ?? {});
  if (entries.length === 0) return env;
  if (entries.every(([, places]) => Array.isArray(places))) {
    return Object.assign(env, yield* asVersion4(context, entries as [string, Place[]][], startingFolder(options)));
  }
  if (entries.every(([, places]) => isPlainObject(places))) {
    return Object.assign(env, asVersion3(context, entries as [string, Record<string, Place>][], env.cwd));
  }
  return env;
}

/** The first place that has each file, and its contents. */
function* asVersion4(context: Context, entries: [string, Place[]][], cwd: string): Steps<Table> {
  const readDocument = documentReader(context, (file) => readFile(context, file, cwd));
  const configFiles: Table = {};
  const config: Table = {};
  for (const [name, places] of entries) {
    let file: FoundFile | undefined;
    for (const place of places) file ??= findPlace(context, place, cwd, name);
    configFiles[name] = file?.path;
    config[name] = file ? flatten(yield* readDocument(file)) : {};
  }
  return { configFiles, config };
}

/** Every place of each file. The tool requires them itself, so they are made loadable and left unread. */
function asVersion3(context: Context, entries: [string, Record<string, Place>][], cwd: string): Table {
  const find = (name: string, place: Place): string | null => {
    const file = findPlace(context, place, cwd, name);
    if (file) makeRequirable(context, file, cwd);
    return file?.path ?? null;
  };
  const findAll = (name: string, places: Record<string, Place>): Table =>
    Object.fromEntries(Object.entries(places).map(([label, place]) => [label, find(name, place)]));
  return { configFiles: Object.fromEntries(entries.map(([name, places]) => [name, findAll(name, places)])) };
}
