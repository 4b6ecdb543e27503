import fs from 'node:fs';
import path from 'node:path';
import { onDemand } from '../base/node/on-demand';
import { isUnparsedManifest } from '../base/node/error-codes';
import { codeOf } from '../base/values';
import { exportTargets } from './conditions';
import { exists, isFile, isUnreachable } from './folders';
import { nearestPackageFolder, readManifest, type OnBadManifest } from './manifest';
import {
  findPackage,
  isPathRequest,
  nodePathFolders,
  packageNameOf,
  plainEntry,
  type InstalledPackage,
} from './packages';

const nodeRequireModule = onDemand(() => import('../base/node/require'));
const resolveLibrary = onDemand<{ sync(request: string, options: { basedir: string; paths: string[] }): string }>(
  () => import('resolve'),
);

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
  const plain = plainEntry(installed, request);
  if (plain) return plain;
  const real = resolveWithNode(path.resolve(folder, subpath));
  if (!real || !exists(folder)) return real ?? resolveIgnoringExports(request, from);
  return path.resolve(folder, path.relative(fs.realpathSync(folder), real));
}

/** The package that a path leads into, with the file that it leads to. */
export function packageAt(
  request: string,
  from: string,
  onBad: OnBadManifest,
): (InstalledPackage & { entry: string }) | undefined {
  const entry = resolveModule(request, from);
  if (!entry) return undefined;
  const folder = nearestPackageFolder(path.dirname(entry)) ?? path.dirname(entry);
  return { entry, folder, manifest: readManifest(folder, onBad) };
}

/** The target of `exports` for `require`, or failing that for `import`. */
export function exportedFile(installed: InstalledPackage, subpath: string): string | undefined {
  for (const condition of ['require', 'import']) {
    const targets = exportTargets(installed, subpath.slice('./'.length), condition);
    const file = targets.map((target) => path.resolve(installed.folder, target)).find(isFile);
    if (file) return file;
  }
  return undefined;
}

function resolveWithNode(file: string): string | undefined {
  const { nodeRequire } = nodeRequireModule();
  return unlessRefused(() => nodeRequire.resolve(file));
}

function resolveIgnoringExports(request: string, basedir: string): string | undefined {
  return unlessRefused(() => resolveLibrary().sync(request, { basedir, paths: nodePathFolders() }));
}

const REFUSALS: readonly unknown[] = [
  'MODULE_NOT_FOUND',
  'ERR_INVALID_ARG_VALUE',
  'ERR_INVALID_PACKAGE_CONFIG',
  'INCORRECT_PACKAGE_MAIN',
  'INVALID_PACKAGE_MAIN',
];

/** Resolvers say "not here" by throwing. The callers report a request that none of them could serve. */
function unlessRefused<T>(resolve: () => T): T | undefined {
  try {
    return resolve();
  } catch (error) {
    const isRefusal = REFUSALS.includes(codeOf(error)) || isUnparsedManifest(error);
    if (isRefusal || isUnreachable(error)) return undefined;
    throw error;
  }
}

/** The error that programs written for liftoff expect in a failure event. */
export function moduleNotFound(request: string, from: string, advice = ''): Error {
  return Object.assign(new Error(`Cannot find module '${request}' from '${from}'${advice}`), {
    code: 'MODULE_NOT_FOUND',
  });
}
