// The part of the file system that some loads depended on: what they read, and what they looked for.
import fs from 'node:fs';
import path from 'node:path';
import type { Context } from '../base/context';
import { foldersUp, isUnreachable, realPathOf } from '../discover/folders';

/** Each is a folder and the start of a file name. */
function prefixesOf(contexts: readonly Context[]): [folder: string, start: string][] {
  const paths = contexts.flatMap(({ trace: { sought, filesRead } }) => [
    ...sought,
    ...filesRead,
    ...[...filesRead].map(realPathOf),
  ]);
  return [...new Set(paths)].map((each) =>
    each.endsWith(path.sep) ? [path.resolve(each), ''] : [path.dirname(each), path.basename(each).toLowerCase()],
  );
}

/** For a folder that is missing, the nearest one above it. The parent is there to see a folder being swapped. */
export function foldersToWatch(contexts: readonly Context[]): string[] {
  const folders = prefixesOf(contexts).flatMap(([folder, start]) =>
    start ? [folder] : [folder, path.dirname(folder)],
  );
  const existing = [...new Set(folders)].map((folder) => [...foldersUp(folder)].find((each) => fs.existsSync(each)));
  return [...new Set(existing)].filter((folder) => folder !== undefined);
}

/** `state` differs whenever a file that matters was written, made or removed. */
export function snapshot(contexts: readonly Context[]): { state: string; changedAt: number } {
  const listings = new Map<string, string[]>();
  const files = prefixesOf(contexts).flatMap(([folder, start]) => {
    const names = listings.get(folder) ?? unlessUnreachable(() => fs.readdirSync(folder)) ?? [];
    listings.set(folder, names);
    const matches = (name: string): boolean => !start || name === start || name.startsWith(`${start}.`);
    return names
      .filter((name) => matches(name.toLowerCase()) && !/(?:~|\.swp)$/.test(name))
      .map((name) => path.join(folder, name));
  });
  let changedAt = 0;
  const stamps = [...new Set(files)].sort().map((file) => {
    const { ino, size, ctimeMs = 0 } = unlessUnreachable(() => fs.statSync(file)) ?? {};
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
