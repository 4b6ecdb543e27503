import path from 'node:path';
import type { Context } from '../context';
import * as lazy from '../lazy';
import { searchedExtensions, toTable } from '../load/extensions';
import type { Extensions, PathSpec, Place } from '../types';
import { isPlainObject, isString } from '../values';
import { expandHome, foldersUp, isFile } from './folders';
import { filesNamed, search } from './search';

export interface FoundFile {
  path: string;
  /** The table to choose the file's loader from. */
  extensions: Extensions;
}

const FOLDS_CASE = process.platform === 'darwin' || process.platform === 'win32';

/**
 * Finds the file that a place describes. fined would try every extension in every folder, at one exception a miss,
 * so it is asked only about the extensions that a folder's listing shows.
 */
export function findPlace(context: Context, place: Place, cwd: string, defaultName?: string): FoundFile | undefined {
  const spec: PathSpec = isString(place) ? { path: place } : isPlainObject(place) ? place : {};
  if (!isString(spec.path)) return undefined;
  const name = spec.name ?? defaultName;
  const stem = isString(name) && name ? path.join(expandHome(spec.path), name) : expandHome(spec.path);
  const start = isString(spec.cwd) ? path.resolve(expandHome(spec.cwd)) : cwd;
  const extensions = toTable(spec.extensions ?? context.tool.extensions);
  const suffixes = suffixesFor(stem, extensions);
  const folders = spec.findUp && !path.isAbsolute(stem) ? foldersUp(start, context.tool.stopAt) : [start];

  const found = search(context, [stem], folders, (folder) => {
    const target = path.resolve(folder, stem);
    return filesNamed(context, target, suffixes, FOLDS_CASE)
      .flatMap((file) => lazy.pathSpec().find({ path: spec.path, name, cwd: folder }, file.slice(target.length)) ?? [])
      .filter((file) => file !== target || isFile(file) || '' in extensions || !isRcName(stem));
  });
  return found === undefined ? undefined : { path: found, extensions };
}

function suffixesFor(stem: string, extensions: Extensions): string[] {
  const suffixes = searchedExtensions(extensions);
  if (path.extname(stem) || suffixes.length === 0) return [''];
  // A tool that takes the formats of an rc file also takes the file without an extension.
  return isRcName(stem) && ('.yaml' in extensions || '.ini' in extensions) ? [...suffixes, ''] : suffixes;
}

function isRcName(stem: string): boolean {
  return stem.endsWith('rc') && !path.extname(stem);
}
