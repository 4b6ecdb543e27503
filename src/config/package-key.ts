// A package.json as a place for a tool's config.
import fs from 'node:fs';
import path from 'node:path';
import hasOwn from 'hasown';
import type { Context } from '../base/context';
import { readData } from '../data/read';
import { isFile, isUnreachable } from '../discover/folders';
import { filesFrom } from '../discover/search';

export function isManifest(file: string): boolean {
  return path.basename(file) === 'package.json';
}

/** The folder's package.json, as a list of one or none. */
export function manifestIn(context: Context, folder: string): string[] {
  return filesFrom(context, folder, 'package.json', ['']).filter(isFile);
}

/** A broken package.json that mentions the key counts as having it, so that loading it reports the fault. */
export function hasKey(manifest: string, key: string): boolean {
  try {
    const text = fs.readFileSync(manifest, 'utf8').replaceAll('\0', '');
    return text.includes(`"${key}"`) && hasOwn(Object(readData(manifest)) as object, key);
  } catch (error) {
    return !isUnreachable(error);
  }
}
