import path from 'node:path';
import type { Context } from '../base/context';
import { onDemand } from '../base/node/on-demand';
import { foldersUp } from './folders';
import { search } from './search';

const findupSyncModule = onDemand<
  (patterns: readonly string[], options: { cwd: string; nocase: boolean }) => string | null
>(() => import('findup-sync'));

/** The search for a main config in the cases that only findup-sync understands. */
export function searchByGlob(context: Context, start: string, extensions: readonly string[]): string | undefined {
  const { configName, stopAt } = context.tool;
  const patterns = extensions.map((extension) => configName + extension);
  const findUp = (cwd: string): string | undefined => findupSyncModule()(patterns, { cwd, nocase: true }) ?? undefined;
  if (start.startsWith('@')) return findUp(start);

  // findup-sync knows neither stopAt nor trust, so its answer counts only once the walk reaches that folder.
  let nearest: string | undefined;
  let isStale = true;
  return search(context, [configName], foldersUp(start, stopAt), (folder) => {
    if (isStale) nearest = findUp(folder);
    isStale = nearest !== undefined && path.dirname(nearest) === folder;
    return nearest && isStale ? [nearest] : [];
  })?.file;
}
