// Reloading is forgetting rows. The next load then finds none for those files, and the router decides anew.
import path from 'node:path';
import { isOwnFile } from '../../base/node/require';
import { isInPackages } from '../../discover/packages';
import { rememberedValue } from '../../base/remembered';
import { loads, moduleCache, type Load } from '../graph/table';
import { hasRunInNode } from '../native/probe';
import { canRunAgain, graphOf } from './version';
import { forgetResolutions, isChanged, survey } from './changes';

/** Forgets a config, unless this reload has done so already. Returns its row. */
export function forgetConfig(config: Load, freshFrom: number): Load {
  if (isFresh(config, freshFrom)) return config;
  forgetResolutions();
  const isNew = config.state === undefined && !config.runner && !hasRunInNode(config.file);
  forget(config, freshFrom, true);
  const row = loads.rowOf(config.file);
  if (isNew) row.isStaleInNode = undefined;
  return row;
}

/** The row to use for a file that a reload reaches. One that the config did not have before may be out of date too. */
export function refresh(load: Load, freshFrom: number): Load {
  if (isFresh(load, freshFrom) || !path.isAbsolute(load.file) || isInPackages(load.file)) return load;
  forget(load, freshFrom, false);
  return loads.rowOf(load.file, load.suffix);
}

function isFresh({ checkedAt = -1 }: Load, freshFrom: number): boolean {
  return checkedAt >= freshFrom;
}

/** Everything runs again, except what is unchanged and may be the tool's too, as any of Node's ES modules may. */
function forget(root: Load, freshFrom: number, isConfig: boolean): void {
  // Another config's reload may have replaced a row since this one ran.
  const current = [...survey(root)].flatMap(({ file, suffix }) => [...survey(loads.rowOf(file, suffix))]);
  const rows = [...new Set([...survey(root), ...current])].filter((load) => !isFresh(load, freshFrom));
  const sound = below(rows.filter(hasFinished));
  const mayHaveFailed = (load: Load): boolean => root.state !== undefined && !sound.has(load);
  const changed = rows.filter((load) => mayHaveFailed(load) || isChanged(load));
  const outdated = above(isConfig ? [root, ...changed] : changed, rows);
  const toolsFiles = requiredByTool();
  const mayBeShared = (load: Load): boolean => load.isShared || toolsFiles.has(load.file) || !canRunAgain(load);
  const kept = below(rows.filter((load) => !outdated.has(load) && mayBeShared(load)));
  for (const load of rows) {
    if (kept.has(load) && sound.has(load)) load.state ??= 'done';
    if (kept.has(load)) load.checkedAt = process.uptime();
    else if (loads.rowOf(load.file, load.suffix) === load) replace(load);
  }
}

/** Our hook does not hear of a `require` that Node has answered before in the same folder. */
const requiredByTool = rememberedValue(() => {
  const tools = Object.keys(moduleCache).filter((file) => !isOwnFile(file) && !loads.rows.get(file)?.config);
  return new Set(tools.flatMap((file) => moduleCache[file]?.children ?? []).map(({ filename }) => filename));
});

function hasFinished(load: Load): boolean {
  if (load.state) return load.state === 'done';
  return load.module?.state === 'done' || Boolean(moduleCache[load.file]?.loaded);
}

function replace({ file, suffix, config }: Load): void {
  loads.rows.set(file + suffix, {
    file,
    suffix,
    config,
    requests: new Map(),
    isStaleInNode: true,
    checkedAt: process.uptime(),
  });
  delete moduleCache[file + suffix];
}

/** Some rows, and all that they import. */
function below(rows: readonly Load[]): Set<Load> {
  return new Set(rows.flatMap((load) => [...graphOf(load)]));
}

/** Some rows, and all among `candidates` that import them. */
function above(rows: readonly Load[], candidates: readonly Load[]): Set<Load> {
  const found = new Set(rows);
  for (const load of found) {
    const importsIt = ({ requests }: Load): boolean => [...requests.values()].some(({ target }) => target === load);
    for (const importer of candidates.filter(importsIt)) found.add(importer);
  }
  return found;
}
