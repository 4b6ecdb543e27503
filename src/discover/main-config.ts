import fs from 'node:fs';
import path from 'node:path';
import type { Context } from '../context';
import * as lazy from '../lazy';
import { searchedExtensions } from '../load/extensions';
import { isString } from '../values';
import { expandHome, foldersUp } from './folders';
import { filesNamed, search } from './search';

const GLOB_CHARACTER = /[*?[{(!]/;

/** The path of the main config: the explicit one if there is one, else the nearest. */
export function findMainConfig(context: Context, explicit: unknown, starts: readonly string[]): string | null {
  let found = explicit;
  for (const start of starts) found ||= searchFrom(context, start);
  return isString(found) && fs.existsSync(found) ? path.resolve(found) : null;
}

function searchFrom(context: Context, start: string): string | undefined {
  const { configName, stopAt } = context.tool;
  const extensions = searchedExtensions(context.tool.extensions);
  const findUp = (cwd: string): string | undefined =>
    lazy.findupSync()(
      extensions.map((extension) => configName + extension),
      { cwd, nocase: true },
    ) ?? undefined;
  // To findup-sync, a leading @ stands for the folder of global packages.
  if (start.startsWith('@')) return findUp(start);

  const folders = foldersUp(path.resolve(expandHome(start)), stopAt);
  if (!GLOB_CHARACTER.test(configName)) {
    return search(context, [configName], folders, (folder) =>
      filesNamed(context, path.resolve(folder, configName), extensions, true),
    );
  }
  // findup-sync knows neither stopAt nor trust, so its answer counts only once the walk reaches that folder.
  let nearest: string | undefined;
  let isStale = true;
  return search(context, [configName], folders, (folder) => {
    if (isStale) nearest = findUp(folder);
    isStale = nearest !== undefined && path.dirname(nearest) === folder;
    return nearest && isStale ? [nearest] : [];
  });
}
