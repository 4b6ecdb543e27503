import path from 'node:path';
import type { Context } from '../base/context';
import { searchedExtensions, toTable } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import { isNullDevice } from '../base/node/platform';
import type { Extensions, ParseLoader, PathSpec, Place } from '../base/types/options';
import { isPlainObject, isString } from '../base/values';
import { expandHome, foldersUp, isFile, pathFrom } from './folders';
import { filesFrom, search } from './search';

const pathSpecModule = onDemand(() => import('./path-spec'));
const warningsModule = onDemand(() => import('./warnings'));

export interface FoundFile {
  path: string;
  /** The table to choose the file's loader from. */
  extensions: Extensions;
  /** Whether it is data unless its extension or a loader says that it is code. */
  isDataByDefault?: boolean;
  /** In place of the usual reading of a built-in format. */
  parseData?: ParseLoader['parse'];
}

export interface FoundPlace extends FoundFile {
  /** The folder that the search found it from, if the place is relative to the starting folder. */
  searchedFolder: string | undefined;
}

/**
 * Finds the file that a place describes. fined would try every extension in every folder, at one exception a miss,
 * so it is asked only about the extensions that a folder's listing shows.
 */
export function findPlace(context: Context, place: Place, cwd: string, defaultName?: string): FoundPlace | undefined {
  if (!isString(place) && !isPlainObject(place)) return undefined;
  const spec: PathSpec = isString(place) ? { path: place } : place;
  if (!isString(spec.path)) return undefined;
  const name = spec.name ?? defaultName;
  const stem = isString(name) && name ? path.join(expandHome(spec.path), name) : expandHome(spec.path);
  const start = isString(spec.cwd) ? path.resolve(expandHome(spec.cwd)) : cwd;
  const extensions = toTable(spec.extensions ?? context.tool.extensions);
  const suffixes = suffixesFor(stem, extensions);
  const folders = spec.findUp && !path.isAbsolute(stem) ? foldersUp(start, context.tool.stopAt) : [start];

  const found = search(context, [stem], folders, (folder) => {
    const listed = filesFrom(context, folder, stem, suffixes);
    if (listed.length === 0) return listed;
    const target = pathFrom(folder, stem);
    const confirm = (file: string): string | undefined => {
      // A folder and a name mean just the file that the listing shows. A lone path has more rules, which fined knows.
      if (name && isFile(file) && file.startsWith(target)) return file;
      return pathSpecModule().find({ path: spec.path, name, cwd: folder }, file.slice(target.length));
    };
    const mayBeFolder = '' in extensions || !isRcName(stem);
    return listed
      .flatMap((file) => confirm(file) ?? [])
      .filter((file) => file !== target || mayBeFolder || isFile(file));
  });
  const isRelative = !path.isAbsolute(stem) && !spec.cwd;
  return found && { path: found.file, extensions, searchedFolder: isRelative ? found.folder : undefined };
}

/** The file of each place. To a tool with no main config, an explicit path stands for the first. */
export function findEach(
  context: Context,
  places: readonly Place[],
  cwd: string,
  explicit: unknown,
): (FoundPlace | undefined)[] {
  const { configName, extensions } = context.tool;
  if (configName || !explicit || !isString(explicit)) return places.map((place) => findPlace(context, place, cwd));
  const chosen = askedFor(explicit);
  const others = places.slice(1).map((place) => findPlace(context, place, cwd));
  return [chosen === undefined ? undefined : { path: chosen, extensions, searchedFolder: undefined }, ...others];
}

/** With no main config, nothing else would tell the user that the usual files were read in place of theirs. */
export function askedFor(explicit: string): string | undefined {
  if (isNullDevice(explicit)) return undefined;
  const file = path.resolve(explicit);
  if (isFile(file)) return file;
  throw warningsModule().noSuchConfig(file);
}

function suffixesFor(stem: string, extensions: Extensions): string[] {
  const suffixes = searchedExtensions(extensions);
  if (path.extname(stem) || suffixes.length === 0) return [''];
  // An rc file without an extension is JSON, YAML or INI. A tool that takes one of the last two takes it too.
  return isRcName(stem) && ('.yaml' in extensions || '.ini' in extensions) ? [...suffixes, ''] : suffixes;
}

function isRcName(stem: string): boolean {
  return stem.endsWith('rc') && !path.extname(stem);
}
