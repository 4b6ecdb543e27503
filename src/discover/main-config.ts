import path from 'node:path';
import type { Context } from '../base/context';
import { searchedExtensions } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import { isString } from '../base/values';
import { exists, expandHome, foldersUp } from './folders';
import { filesFrom, search } from './search';

const globConfigModule = onDemand(() => import('./glob-config'));

// Not a RegExp, which every launch would have to compile.
const GLOB_CHARACTERS = ['*', '?', '[', '{', '(', '!'];

/** A search for the main config that a stage has made already, and whose answer stands. */
export interface EarlierSearch {
  start: string;
  found: string | null;
}

/** The path of the main config: the explicit one if there is one, else the nearest to `start` or to a search path. */
export function findMainConfig(
  context: Context,
  explicit: unknown,
  start: string,
  searchPaths: readonly string[],
  earlier?: EarlierSearch,
): string | null {
  if (!context.tool.configName) return null;
  if (explicit) return isString(explicit) && exists(explicit) ? path.resolve(explicit) : null;
  const from = (folder: string): string | null | undefined =>
    folder === earlier?.start ? earlier.found : searchFrom(context, folder);
  let found = from(start);
  // To findup-sync, a leading @ stands for the folder of global packages.
  for (const each of searchPaths) found ||= from(each.startsWith('@') ? each : path.resolve(expandHome(each)));
  return found && exists(found) ? found : null;
}

function searchFrom(context: Context, start: string): string | undefined {
  const { configName, stopAt } = context.tool;
  const extensions = searchedExtensions(context.tool.extensions);
  if (start.startsWith('@') || GLOB_CHARACTERS.some((character) => configName.includes(character))) {
    return globConfigModule().searchByGlob(context, start, extensions);
  }
  return search(context, [configName], foldersUp(start, stopAt), (folder) =>
    filesFrom(context, folder, configName, extensions, true),
  )?.file;
}
