import fs from 'node:fs';
import path from 'node:path';
import { foldersUp, statOf } from './folders';
import { findPackage, packageNameOf } from './packages';

const MAX_FOLDERS = 200;

/** Where an install would put a package, and the folders of one that is there in part. Each ends in a separator. */
export function placesOfPackage(request: string, from: string): string[] {
  const name = packageNameOf(request);
  const installs = [...foldersUp(from)].map((folder) => path.join(folder, 'node_modules', name));
  const begun = findPackage(request, from, () => undefined)?.folder;
  const folders = new Set(begun && statOf(begun)?.isDirectory() ? [begun] : []);
  for (const folder of folders) {
    if (folders.size > MAX_FOLDERS) break;
    const inside = fs.readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
    for (const { name } of inside) if (name !== 'node_modules') folders.add(path.join(folder, name));
  }
  return [...installs, ...folders].map((folder) => folder + path.sep);
}
