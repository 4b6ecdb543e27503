// What a watcher must follow for a config: the files that it was made from, and where new ones would matter.
import path from 'node:path';
import type { Footprint } from '../../base/context';
import { foldersUp, stemOf } from '../../discover/folders';
import { placesOfPackage } from '../../discover/package-places';
import { isInPackages, isPathRequest } from '../../discover/packages';
import { tsconfigFor } from '../../typescript/tsconfig/find';
import { isUnderTypeScript, type Import, type Row } from '../graph/table';
import { filesOf, optionFilesOf } from './complete';

export function footprintOf(config: Row): Footprint {
  const footprint: Footprint = { filesRead: new Set(), sought: new Set() };
  for (const row of filesOf(config)) {
    for (const file of [row.file, ...optionFilesOf(row)]) footprint.filesRead.add(file);
    for (const folder of foldersUp(path.dirname(row.file))) {
      footprint.sought.add(path.join(folder, 'package'));
      if (isUnderTypeScript(row)) footprint.sought.add(path.join(folder, 'tsconfig'));
    }
    for (const edge of row.imports.values()) for (const place of placesFor(edge, row)) footprint.sought.add(place);
  }
  return footprint;
}

/** Where a new file would give a specifier another meaning: with another extension, as a folder, or as a package. */
function placesFor({ specifier, target }: Import, importer: Row): string[] {
  const folder = path.dirname(importer.file);
  if (isPathRequest(specifier)) return asFileOrFolder(path.resolve(folder, specifier));
  if (target && isInPackages(target.file)) return [];
  const aliased = (isUnderTypeScript(importer) && tsconfigFor(importer.file)?.matchPaths(specifier)) || [];
  return [...aliased.flatMap(asFileOrFolder), ...(target ? [] : placesOfPackage(specifier, folder))];
}

function asFileOrFolder(file: string): string[] {
  return [file, stemOf(file), path.join(file, 'index'), path.join(file, 'package')];
}
