// What a file was like when it was read, and whether it has been saved since.
import type fs from 'node:fs';
import { onDemand } from '../../base/node/on-demand';
import { isNewerThanProcess, readIfReachable, statOf } from '../../discover/folders';
import { isProjectFile } from '../../discover/packages';
import { currentLoad, type Load } from '../graph/loads';
import { configs } from '../graph/ownership';
import { cacheEntryOf, setVersion, type Row, type Version } from '../graph/table';

const probeModule = onDemand(() => import('../native/probe'));

/** File times come from a coarse clock, and some file systems keep only even seconds. */
const TICK_MS = 50;
const COARSEST_TICK_MS = 2000;

/** Packages are taken never to change, unless one is itself the config. */
export function isFollowed({ file }: Row): boolean {
  return isProjectFile(file) || configs.has(file);
}

/** `importer` is given if that has run already, and so this file has too. */
export function noteVersion(row: Row, importer?: Version): void {
  if (row.version || !isFollowed(row)) return;
  const version = versionOf(row.file);
  // Of a file that ran without our seeing it, all that is known is that it was read after the process started.
  const isUnknown = isNewerThanProcess(row.file) && (importer !== undefined || hasRun(row));
  setVersion(row, { ...version, readAt: importer?.readAt ?? version.readAt, ...(isUnknown && { savedAt: NaN }) });
  if (!isUnknown && !importer) currentLoad()?.read.add(row);
}

export function hasRun(row: Row): boolean {
  if (row.status.state !== 'new' || cacheEntryOf(row)) return true;
  return !row.isStaleInNode && probeModule().hasRunInNode(row.file);
}

function versionOf(file: string): Version {
  const stats = statOf(file);
  return { savedAt: stats?.mtimeMs, signature: signatureOf(stats), text: readIfReachable(file), readAt: Date.now() };
}

export function signatureOf(stats: fs.Stats | undefined): string | undefined {
  if (!stats) return undefined;
  const tick = stats.ctimeMs % 1000 === 0 ? COARSEST_TICK_MS : TICK_MS;
  return Date.now() - stats.ctimeMs < tick ? undefined : `${stats.ctimeMs} ${stats.size} ${stats.ino}`;
}

/** A file that is saved counts as changed, even with the same text. It is read only where `stat` cannot tell. */
export function wasSaved(row: Row, version: Version): boolean {
  const stats = statOf(row.file);
  if (stats?.mtimeMs !== version.savedAt) return true;
  const signature = signatureOf(stats);
  if (signature !== undefined && signature === version.signature) return false;
  if (readIfReachable(row.file) !== version.text) return true;
  setVersion(row, { ...version, signature });
  return false;
}

/**
 * A script may write its own files, and must not run again for ever for that. So a save during a load is passed over if
 * it left the text the same. Any launcher may be watching, so there it is passed over unless it was of the config.
 */
export function passOverOwnSaves(load: Load): void {
  for (const row of load.read) {
    const before = row.version as Version;
    if (statOf(row.file)?.mtimeMs === before.savedAt) continue;
    const now = versionOf(row.file);
    const isHelper = load.reruns !== 'changed' && row.file !== load.file;
    if (isHelper || now.text === before.text) setVersion(row, { ...before, ...now, readAt: before.readAt });
  }
  load.read.clear();
}
