import path from 'node:path';
import type { Context } from '../base/context';
import { searchedExtensions } from '../base/extensions';
import { onDemand } from '../base/on-demand';
import { isString } from '../base/values';
import { exists, expandHome, foldersUp } from './folders';
import { filesFrom, search } from './search';

const globConfigModule = onDemand<typeof import('./glob-config')>(() => require('./glob-config'));

// Not a RegExp, which every launch would have to compile.
const GLOB_CHARACTERS = ['*', '?', '[', '{', '(', '!'];

/** A search for the main config that a stage has made already, and whose answer stands. */
export interface EarlierSearch {
  start: string;
  found: string | null;
}

/** The path of the main config: the explicit one if there is one, else the nearest. */
export function findMainConfig(
  context: Context,
  explicit: unknown,
  starts: readonly string[],
  earlier?: EarlierSearch,
): string | null {
  let found = explicit;
  for (const start of starts) found ||= start === earlier?.start ? earlier.found : searchFrom(context, start);
  return isString(found) && exists(found) ? path.resolve(found) : null;
}

function searchFrom(context: Context, start: string): string | undefined {
  const { configName, stopAt } = context.tool;
  const extensions = searchedExtensions(context.tool.extensions);
  // To findup-sync, a leading @ stands for the folder of global packages.
  if (start.startsWith('@') || GLOB_CHARACTERS.some((character) => configName.includes(character))) {
    return globConfigModule().searchByGlob(context, start, extensions);
  }
  return search(context, [configName], foldersUp(path.resolve(expandHome(start)), stopAt), (folder) =>
    filesFrom(context, folder, configName, extensions, true),
  )?.file;
}
