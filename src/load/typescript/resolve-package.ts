import path from 'node:path';
import { isString } from '../../base/values';
import { exportTargets, importTargets } from '../../discover/conditions';
import { isFile, realPathOf } from '../../discover/folders';
import { nearestPackageFolder, readManifest } from '../../discover/manifest';
import { resolveModule } from '../../discover/modules';
import { findPackage, packageNameOf, type InstalledPackage } from '../../discover/packages';
import { builtFirst, isDeclaration, sourcesFirst } from './candidates';
import { tsconfigFor } from './find-tsconfig';

type Way = 'import' | 'require';

/** The file that a package's name or a `#name` leads to, which may be the source of one that is not built. */
export function resolvePackageImport(specifier: string, importer: string, way: Way): string | undefined {
  const from = path.dirname(importer);
  const scope = scopeOf(from);
  const isPrivate = specifier.startsWith('#');
  const name = packageNameOf(specifier);
  const isSelf = scope?.manifest.name === name && scope.manifest.exports != null;
  const owner = isPrivate || isSelf ? scope : findPackage(specifier, from);
  if (!owner) return undefined;

  const find = (target: string): string | undefined => {
    if (isPrivate && !target.startsWith('.')) return resolvePackageImport(target, importer, way);
    const file = path.resolve(realPathOf(owner.folder), target);
    const unbuilt = (): string[] =>
      tsconfigFor(path.join(realPathOf(owner.folder), 'package.json'))?.sourcesOf(file) ?? [];
    const found =
      (isPrivate ? sourcesFirst : builtFirst)(file).find(isFile) ?? unbuilt().flatMap(sourcesFirst).find(isFile);
    return found && !isDeclaration(found) ? found : undefined;
  };
  const subpath = specifier.slice(name.length + 1);
  if (!isPrivate && owner.manifest.exports == null) {
    const { main } = owner.manifest;
    return resolveModule(specifier, from) ?? find(subpath || (isString(main) ? main : '.'));
  }
  // The source said `import`, so a package that offers nothing to the one way must still be found.
  for (const condition of [way, way === 'import' ? 'require' : 'import', 'types']) {
    const targets = isPrivate ? importTargets(owner, specifier, condition) : exportTargets(owner, subpath, condition);
    const file = targets.map(find).find(Boolean);
    if (file) return file;
  }
  return isPrivate ? undefined : resolveModule(specifier, from);
}

function scopeOf(from: string): InstalledPackage | undefined {
  const folder = nearestPackageFolder(from);
  return folder === undefined ? undefined : { folder, manifest: readManifest(folder) };
}
