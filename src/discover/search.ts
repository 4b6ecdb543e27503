import fs from 'node:fs';
import path from 'node:path';
import type { Context, Search } from '../base/context';
import { onDemand } from '../base/node/on-demand';
import { IGNORES_CASE } from '../base/node/platform';
import { childOf, exists, isPlainName, isUnreachable } from './folders';
import { isTrusted } from './trust';

const warningsModule = onDemand(() => import('./warnings'));

export interface Found {
  file: string;
  /** The folder of the search that gave it. The file itself may lie deeper. */
  folder: string;
}

/** Visits folders in order, and returns the first candidate of the first folder that has one. */
export function search(
  context: Context,
  stems: readonly string[],
  folders: Iterable<string>,
  candidatesIn: (folder: string) => string[],
): Found | undefined {
  const record: Search = { stems, folders: [], found: undefined };
  context.trace.searches.push(record);
  for (const folder of folders) {
    const isStart = record.folders.length === 0;
    record.folders.push(folder);
    const files = candidatesIn(folder).filter((file) => isStart || isTrusted(context, folder, file));
    const file = files[0];
    if (!file) continue;
    if (files.length > 1) context.report('warning', warningsModule().ambiguousConfig(file, files.slice(1)));
    record.found = file;
    return { file, folder };
  }
  return undefined;
}

/**
 * The files named `target` plus one of the extensions, in the order of the extensions. An extension may be in any
 * letter case; the rest of the name only with `anyCase`, or where the file system ignores it.
 */
export function filesNamed(
  context: Context,
  target: string,
  extensions: readonly string[],
  anyCase = IGNORES_CASE,
): string[] {
  return filesIn(context, path.dirname(target), path.basename(target), extensions, anyCase);
}

/** The same for a path from a folder. Most are plain names, which spares each folder of a search the path's parsing. */
export function filesFrom(
  context: Context,
  folder: string,
  stem: string,
  extensions: readonly string[],
  anyCase = IGNORES_CASE,
): string[] {
  return isPlainName(stem)
    ? filesIn(context, folder, stem, extensions, anyCase)
    : filesNamed(context, path.resolve(folder, stem), extensions, anyCase);
}

function filesIn(
  context: Context,
  folder: string,
  stem: string,
  extensions: readonly string[],
  anyCase: boolean,
): string[] {
  const target = childOf(folder, stem);
  context.trace.sought.add(target);
  const listing = listingOf(context, folder);
  // A folder that cannot be listed may still let its files be opened by name.
  if (!listing) return extensions.map((extension) => target + extension).filter((file) => exists(file));

  const lowerStem = stem.toLowerCase();
  const similar = listing.filter((name) =>
    anyCase ? name.toLowerCase().startsWith(lowerStem) : name.startsWith(stem),
  );
  if (similar.length === 0) return [];
  const endings = similar.map((name) => name.toLowerCase().slice(lowerStem.length));
  const names = new Set<string>();
  for (const extension of extensions.filter((each) => endings.includes(each.toLowerCase()))) {
    if (similar.includes(stem + extension)) names.add(stem + extension);
    const lowerName = lowerStem + extension.toLowerCase();
    for (const name of similar) if (name.toLowerCase() === lowerName) names.add(name);
  }
  return [...names].map((name) => childOf(folder, name));
}

export function listingOf({ listings }: Context, folder: string): readonly string[] | undefined {
  if (!listings.has(folder)) listings.set(folder, list(folder));
  return listings.get(folder);
}

function list(folder: string): readonly string[] | undefined {
  if (!exists(folder)) return [];
  try {
    return fs.readdirSync(folder);
  } catch (error) {
    if (isUnreachable(error)) return undefined;
    throw error;
  }
}
