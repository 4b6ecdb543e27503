import fs from 'node:fs';
import path from 'node:path';
import { exports as matchExports } from 'resolve.exports';
import * as lazy from '../lazy';
import type { Manifest } from '../types';
import { foldersUp, isFile } from './folders';
import { readManifest, type OnBadManifest } from './manifest';

export interface InstalledPackage {
  folder: string;
  manifest: Manifest;
}

export function isPathRequest(request: string): boolean {
  return /^\.\.?(?:[\\/]|$)/.test(request) || path.isAbsolute(request);
}

export function packageNameOf(request: string): string {
  return request.split('/', request.startsWith('@') ? 2 : 1).join('/');
}

/** Read at each call, because Node itself misses a NODE_PATH that is set after start-up. */
function nodePathFolders(): string[] {
  return process.env.NODE_PATH?.split(path.delimiter).filter(Boolean) ?? [];
}

/** The nearest install of the package that a request names. Knowing of none spares loading any resolver. */
export function findPackage(request: string, from: string, onBad?: OnBadManifest): InstalledPackage | undefined {
  const name = packageNameOf(request);
  const stores = [...foldersUp(from)].map(
    (folder) => `${folder}${folder.endsWith(path.sep) ? '' : path.sep}node_modules`,
  );
  for (const store of [...stores, ...nodePathFolders()]) {
    if (!fs.existsSync(store)) continue;
    const folder = path.resolve(store, name);
    if (fs.existsSync(folder) || fs.existsSync(`${folder}.js`))
      return { folder, manifest: readManifest(folder, onBad) };
  }
  return undefined;
}

/** The file that a request means from a folder. Links in the path are kept, as the project sees them. */
export function resolveModule(request: string, from: string): string | undefined {
  if (isPathRequest(request)) return resolveWithNode(path.resolve(from, request));
  const installed = findPackage(request, from);
  return installed && resolveInPackage(installed, request, from);
}

export function resolveInPackage(installed: InstalledPackage, request: string, from: string): string | undefined {
  const subpath = `.${request.slice(packageNameOf(request).length)}`;
  const { folder, manifest } = installed;
  if (manifest.exports != null) return exportedFile(installed, subpath) ?? resolveIgnoringExports(request, from);
  const main = path.resolve(folder, typeof manifest.main === 'string' ? manifest.main : 'index.js');
  if (subpath === '.' && isFile(main)) return main;
  const real = resolveWithNode(path.resolve(folder, subpath));
  if (!real || !fs.existsSync(folder)) return real ?? resolveIgnoringExports(request, from);
  return path.resolve(folder, path.relative(fs.realpathSync(folder), real));
}

/** The target of `exports` for `require`, or failing that for `import`. */
export function exportedFile({ folder, manifest }: InstalledPackage, subpath: string): string | undefined {
  for (const asRequire of [true, false]) {
    const targets = unlessRefused(() => matchExports({ name: '', ...manifest }, subpath, { require: asRequire })) || [];
    const file = targets.map((target) => path.resolve(folder, target)).find(isFile);
    if (file) return file;
  }
  return undefined;
}

function resolveWithNode(file: string): string | undefined {
  return unlessRefused(() => require.resolve(file));
}

function resolveIgnoringExports(request: string, basedir: string): string | undefined {
  return unlessRefused(() => lazy.resolve().sync(request, { basedir, paths: nodePathFolders() }));
}

/** Resolvers say "not here" by throwing. The callers report a request that none of them could serve. */
function unlessRefused<T>(resolve: () => T): T | undefined {
  try {
    return resolve();
  } catch {
    return undefined;
  }
}

/** The error that programs written for liftoff expect in a failure event. */
export function moduleNotFound(request: string, from: string, advice = ''): Error {
  return Object.assign(new Error(`Cannot find module '${request}' from '${from}'${advice}`), {
    code: 'MODULE_NOT_FOUND',
  });
}
