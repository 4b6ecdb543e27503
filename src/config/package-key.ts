import fs from 'node:fs';
import { readData } from '../data/read';
import { isUnreachable } from '../discover/folders';

/** A broken package.json that mentions the key counts as having it, so that loading it reports the fault. */
export function hasKey(manifest: string, key: string): boolean {
  try {
    const text = fs.readFileSync(manifest, 'utf8').replaceAll('\0', '');
    return text.includes(`"${key}"`) && Object.hasOwn(Object(readData(manifest)) as object, key);
  } catch (error) {
    return !isUnreachable(error);
  }
}
