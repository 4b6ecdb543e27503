// What a package's name or a `#name` may mean where Node finds nothing.
import Module from 'node:module';
import path from 'node:path';
import { nodeRequire } from '../../base/node/require';
import { codeOf, isString } from '../../base/values';
import { exportTargets, importTargets } from '../../discover/conditions';
import { exists, isNewerThanProcess, isNewLink, realPathOf } from '../../discover/folders';
import { packageScopeOf, readManifest } from '../../discover/manifest';
import { findPackage, isPathRequest, packageNameOf, type InstalledPackage } from '../../discover/packages';
import type { Way } from '../graph/table';
import { tsconfigFor } from '../../typescript/tsconfig/find';
import { firstThatRuns, packageCandidates } from './candidates';

/** Node reads each package.json once, or remembers that it was missing. One that is newer than that is read here. */
export function resolvePastNode(specifier: string, importer: string, way: Way): string | undefined {
  const from = path.dirname(importer);
  const isNew = (folder: string | undefined): boolean =>
    folder !== undefined && isNewerThanProcess(path.join(folder, 'package.json'));
  if (isPathRequest(specifier)) {
    const target = path.resolve(from, specifier);
    return way === 'require' && isNew(target) ? firstThatRuns(packageCandidates(target)) : undefined;
  }
  if (Module.isBuiltin(specifier)) return undefined;
  const folder = specifier.startsWith('#') ? packageScopeOf(from) : findPackage(specifier, from)?.folder;
  // Node also remembers where each link led, and pnpm installs another version by changing one.
  const relinked = folder !== undefined && isNewLink(folder) && findInPackages(specifier, importer, way);
  if (relinked) return realPathOf(relinked);
  return isNew(folder) ? guessInPackages(specifier, importer, way) : undefined;
}

/** A file with its extension left out, the source of one that is not built, or one that is offered to the other way. */
export function guessInPackages(specifier: string, importer: string, way: Way): string | undefined {
  const file = isPathRequest(specifier) ? undefined : findInPackages(specifier, importer, way);
  if (file) return nodeRequire.resolve(file);
  return way === 'import' ? resolveForRequire(specifier, importer) : undefined;
}

function findInPackages(specifier: string, importer: string, way: Way): string | undefined {
  const from = path.dirname(importer);
  const scope = scopeOf(from);
  const isPrivate = specifier.startsWith('#');
  const name = packageNameOf(specifier);
  const isSelf = scope?.manifest.name === name && scope.manifest.exports != null;
  const owner = isPrivate || isSelf ? scope : findPackage(specifier, from);
  if (!owner) return undefined;

  const find = (target: string): string | undefined =>
    isPrivate && !target.startsWith('.') ? findInPackages(target, importer, way) : fileOrSource(owner, target);
  const subpath = specifier.slice(name.length + 1);
  const { exports, main } = owner.manifest;
  if (!isPrivate && exports == null) return subpath ? find(subpath) : (isString(main) && find(main)) || find('./');
  for (const condition of [way, way === 'import' ? 'require' : 'import', 'types']) {
    const targets = isPrivate ? importTargets(owner, specifier, condition) : exportTargets(owner, subpath, condition);
    const file = targets.map(find).find(Boolean);
    if (file) return file;
  }
  return undefined;
}

function fileOrSource({ folder }: InstalledPackage, target: string): string | undefined {
  const file = firstThatRuns(packageCandidates(path.join(folder, target)));
  if (file) return file;
  // A workspace is linked into node_modules, where no tsconfig counts.
  const real = realPathOf(folder);
  const sources = tsconfigFor(path.join(real, 'package.json'))?.sourcesOf(path.join(real, target)) ?? [];
  return firstThatRuns(sources.flatMap(packageCandidates));
}

/** `require` knows the extensions and the aliases that other hooks have added. */
function resolveForRequire(specifier: string, importer: string): string | undefined {
  try {
    const file = Module.createRequire(importer).resolve(specifier);
    return path.isAbsolute(file) ? file : undefined;
  } catch (error) {
    // The caller has the error that Node gives for an import.
    if (codeOf(error) === undefined) throw error;
    return undefined;
  }
}

/** Whether a JavaScript file may have declarations, which can export types that the file does not. */
export function mayHaveTypes(file: string, specifier: string, importer: string): boolean {
  const extension = path.extname(file);
  if (exists(`${file.slice(0, -extension.length)}.d${extension.replace('js', 'ts')}`)) return true;
  if (isPathRequest(specifier)) return false;
  const from = path.dirname(importer);
  const { types, typings, exports } = findPackage(specifier, from)?.manifest ?? {};
  const separate = `@types/${packageNameOf(specifier).replace('@', '').replace('/', '__')}`;
  return Boolean(types ?? typings ?? findPackage(separate, from)) || JSON.stringify(exports ?? '').includes('"types"');
}

function scopeOf(from: string): InstalledPackage | undefined {
  const folder = packageScopeOf(from);
  return folder === undefined ? undefined : { folder, manifest: readManifest(folder) };
}
