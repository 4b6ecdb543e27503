// The part of the file system that some loads depended on: what they read, and what they looked for.
import fs from 'node:fs';
import path from 'node:path';
import type { Context, Footprint } from '../../base/context';
import { homeFolder } from '../../base/node/platform';
import { exists, foldersUp, isUnreachable } from '../../discover/folders';

/** Where the system gives up on a circle of links. */
const MAX_LINKS = 40;

/** A folder and the start of a file name. */
type Prefix = [folder: string, start: string];

/** The files that a launch read or looked for, together with those of its scripts. */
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
  const manifests = [...named].flatMap(manifestsOver);
  const paths = [...named, ...dangling, ...manifests].flatMap((each) => [each, ...linksOnTheWayTo(each)]);
  return [...new Set(paths)].map(toPrefix);
}

/** An installed package's `main` or `exports` may come to name another file. */
function manifestsOver(file: string): string[] {
  const folders = [...foldersUp(path.dirname(file))].filter((each) => each.includes(`node_modules${path.sep}`));
  return folders.map((folder) => path.join(folder, 'package.json'));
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
function linksOnTheWayTo(start: string): string[] {
  const links: string[] = [];
  for (let target = start; links.length < MAX_LINKS;) {
    const link = [...foldersUp(path.resolve(target))].findLast((each) =>
      unlessUnreachable(() => fs.lstatSync(each, { throwIfNoEntry: false }))?.isSymbolicLink(),
    );
    const leadsTo = link && unlessUnreachable(() => fs.readlinkSync(link));
    if (!link || !leadsTo) return [...links, target];
    links.push(link);
    target = path.resolve(path.dirname(link), leadsTo) + target.slice(link.length);
  }
  return links;
}

/** The folders of those files and all folders above them, since any may be made, or swapped as an install does. */
export function foldersToWatch(footprints: readonly Footprint[]): string[] {
  // macOS reports all that happens below a watched folder, which is too much for these.
  const tooBusy = new Set([...foldersUp(homeFolder())]);
  const folders = [...new Set(prefixesOf(footprints).map(([folder]) => folder))].flatMap((folder) =>
    [...foldersUp(folder)].filter((each) => exists(each)).filter((each, index) => index === 0 || !tooBusy.has(each)),
  );
  return [...new Set(folders)];
}

/** `state` differs whenever a file that matters was written, made or removed. */
export function snapshot(footprints: readonly Footprint[]): { state: string; changedAt: number } {
  const prefixes = prefixesOf(footprints);
  const named = new Set(prefixes.map((prefix) => path.join(...prefix)));
  let changedAt = 0;
  const stamps = [...new Set(filesMatching(prefixes))].sort().map((file) => {
    const stats = unlessUnreachable(() => fs.statSync(file));
    // Our own reading of a pipe changes its times, and a linked folder's change with any file in it.
    const { ino, size, ctimeMs = 0 } = stats?.isFile() ? stats : { ino: stats?.ino, size: 0 };
    changedAt = Math.max(changedAt, ctimeMs);
    // The search for app.json also meets app.log. Of a file that was not read, only its presence can matter.
    const isNamed = named.has(path.join(...toPrefix(file))) || named.has(path.dirname(file));
    return isNamed ? [file, ino, size, ctimeMs] : [file, stats !== undefined];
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
