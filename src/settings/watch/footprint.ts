// The part of the file system that some loads depended on: what they read, and what they looked for.
import fs from 'node:fs';
import path from 'node:path';
import type { Context, Footprint } from '../../base/context';
import { exists, foldersUp, isUnreachable } from '../../discover/folders';

/** Where the system gives up on a circle of links. */
const MAX_LINKS = 40;

/** A folder and the start of a file name. */
type Prefix = [folder: string, start: string];

/** That of a launch, with those of its scripts. */
export function footprintOf({ trace }: Context): Footprint {
  const parts = [trace, ...Array.from(trace.scripts.values(), (script) => script.footprint())];
  return {
    sought: new Set(parts.flatMap(({ sought }) => [...sought])),
    filesRead: new Set(parts.flatMap(({ filesRead }) => [...filesRead])),
  };
}

function prefixesOf(footprints: readonly Footprint[]): Prefix[] {
  const named = new Set(footprints.flatMap(({ sought, filesRead }) => [...sought, ...filesRead]));
  // A link whose target is gone was not read, and was looked for without its extension.
  const dangling = filesMatching([...named].map(toPrefix)).filter((file) => !exists(file));
  const paths = [...named, ...dangling].flatMap((each) => [each, ...stationsTo(each)]);
  return [...new Set(paths)].map(toPrefix);
}

function toPrefix(sought: string): Prefix {
  if (sought.endsWith(path.sep)) return [path.resolve(sought), ''];
  return [path.dirname(sought), path.basename(sought).toLowerCase()];
}

function filesMatching(prefixes: readonly Prefix[]): string[] {
  const listings = new Map<string, string[]>();
  return prefixes.flatMap(([folder, start]) => {
    const names = listings.get(folder) ?? unlessUnreachable(() => fs.readdirSync(folder)) ?? [];
    listings.set(folder, names);
    const matches = (name: string): boolean => !start || name === start || name.startsWith(`${start}.`);
    return names
      .filter((name) => matches(name.toLowerCase()) && !/(?:~|\.swp)$/.test(name))
      .map((name) => path.join(folder, name));
  });
}

/** Each link on the way to a path, and where they all lead, which need not exist. */
function stationsTo(start: string): string[] {
  const stations: string[] = [];
  for (let target = start; stations.length < MAX_LINKS;) {
    const link = [...foldersUp(path.resolve(target))].findLast((each) =>
      unlessUnreachable(() => fs.lstatSync(each, { throwIfNoEntry: false }))?.isSymbolicLink(),
    );
    const leadsTo = link && unlessUnreachable(() => fs.readlinkSync(link));
    if (!link || !leadsTo) return [...stations, target];
    stations.push(link);
    target = path.resolve(path.dirname(link), leadsTo) + target.slice(link.length);
  }
  return stations;
}

/** For a folder that is missing, the nearest one above it. The parent is there to see a folder being swapped. */
export function foldersToWatch(footprints: readonly Footprint[]): string[] {
  const folders = prefixesOf(footprints).flatMap(([folder, start]) =>
    start ? [folder] : [folder, path.dirname(folder)],
  );
  const existing = [...new Set(folders)].map((folder) => [...foldersUp(folder)].find((each) => exists(each)));
  return [...new Set(existing)].filter((folder) => folder !== undefined);
}

/** `state` differs whenever a file that matters was written, made or removed. */
export function snapshot(footprints: readonly Footprint[]): { state: string; changedAt: number } {
  const files = filesMatching(prefixesOf(footprints));
  let changedAt = 0;
  const stamps = [...new Set(files)].sort().map((file) => {
    const stats = unlessUnreachable(() => fs.statSync(file));
    // Our own reading of a pipe changes its times, and a linked folder's change with any file in it.
    const { ino, size, ctimeMs = 0 } = stats?.isFile() ? stats : { ino: stats?.ino, size: 0 };
    changedAt = Math.max(changedAt, ctimeMs);
    return [file, ino, size, ctimeMs];
  });
  return { state: JSON.stringify(stamps), changedAt };
}

function unlessUnreachable<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch (error) {
    if (isUnreachable(error)) return undefined;
    throw error;
  }
}
