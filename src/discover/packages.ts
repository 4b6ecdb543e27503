import path from 'node:path';
import { onDemand } from '../base/node/on-demand';
import type { Manifest } from '../base/types/options';
import { isString } from '../base/values';
import { childOf, exists, foldersUp, isFile, pathFrom } from './folders';
import { readManifest, type OnBadManifest } from './manifest';

const plugAndPlayModule = onDemand(() => import('./plug-and-play'));

export interface InstalledPackage {
  folder: string;
  manifest: Manifest;
}

export function isPathRequest(request: string): boolean {
  return request.startsWith('.') ? /^\.\.?(?:[\\/]|$)/.test(request) : path.isAbsolute(request);
}

export function packageNameOf(request: string): string {
  return request.split('/', request.startsWith('@') ? 2 : 1).join('/');
}

export function isInPackages(file: string): boolean {
  return file.includes(`${path.sep}node_modules${path.sep}`);
}

/** Read at each call, because Node itself misses a NODE_PATH that is set after start-up. */
export function nodePathFolders(): string[] {
  return process.env.NODE_PATH?.split(path.delimiter).filter(Boolean) ?? [];
}

/** The nearest install of the package that a request names. Knowing of none spares loading any resolver. */
export function findPackage(request: string, from: string, onBad?: OnBadManifest): InstalledPackage | undefined {
  const name = packageNameOf(request);
  const plugged = process.versions.pnp && plugAndPlayModule().folderOf(name, from);
  if (plugged) return { folder: plugged, manifest: readManifest(plugged, onBad) };
  for (const store of storesFrom(from)) {
    if (!exists(store)) continue;
    const folder = path.resolve(store, name);
    if (exists(folder) || exists(`${folder}.js`)) return { folder, manifest: readManifest(folder, onBad) };
  }
  return undefined;
}

function* storesFrom(from: string): Generator<string, void> {
  for (const folder of foldersUp(from)) yield childOf(folder, 'node_modules');
  yield* nodePathFolders();
}

/** The entry of a package that needs no resolver: it has no `exports`, and its `main` names a file exactly. */
export function plainEntry({ folder, manifest }: InstalledPackage, request: string): string | undefined {
  if (manifest.exports != null || request !== packageNameOf(request)) return undefined;
  const main = pathFrom(folder, isString(manifest.main) ? manifest.main : 'index.js');
  return isFile(main) ? main : undefined;
}

/** Whether a module is a file of the user's own, and not a package's or a URL. */
export function isProjectFile(file: string): boolean {
  return path.isAbsolute(file) && !isInPackages(file);
}
