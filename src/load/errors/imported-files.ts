// Reads the imports of a script's files, to find a fault that Node's error does not place.
import fs from 'node:fs';
import { extensionOf, isTypeScript } from '../../base/extensions';
import { LiftoffError } from '../../base/liftoff-error';
import { positionAt, type Place, type Position } from '../../data/position';
import { isFile } from '../../discover/folders';
import { rowOf, type Row } from '../../modules/graph/table';
import { compiledOf } from '../../modules/imports/compiled';
import { scanOf } from '../../modules/native/scan';
import { forgetResolutions } from '../../modules/refresh/changes';
import { filesOf } from '../../modules/refresh/complete';
import { resolveFor } from '../../modules/resolve/request';

export interface Imported {
  syntaxError?: LiftoffError;
  /** Each name that the files import or pass on. */
  names: (Place & { specifier: string | undefined; name: string | undefined })[];
  /** The imports of JSON that have no `with`. */
  bareJson: Place[];
  /** The imports that lead nowhere. */
  missing: Place[];
}

export function importedBy(config: string): Imported {
  forgetResolutions();
  const imported: Imported = { names: [], bareJson: [], missing: [] };
  for (const row of filesOf(rowOf(config))) {
    const isSource = isTypeScript(row.file) || ['.js', '.mjs', '.jsx'].includes(extensionOf(row.file));
    try {
      if (isSource && isFile(row.file)) addImports(imported, row);
    } catch (error) {
      if (!(error instanceof LiftoffError)) throw error;
      imported.syntaxError ??= error;
    }
  }
  return imported;
}

function addImports({ names, bareJson, missing }: Imported, row: Row): void {
  const { file } = row;
  const { requests, imports, reexports } = compiledOf(row);
  for (const { request, name, at } of [...imports, ...reexports]) {
    names.push({ file, ...at, name, specifier: requests[request]?.specifier });
  }
  for (const { specifier, attributes, at } of isTypeScript(file) ? [] : requests) {
    if (at && !attributes && specifier.endsWith('.json')) bareJson.push({ file, ...at });
  }
  for (const { specifier, at = { line: 1, column: 1 } } of [...requests, ...dynamicImportsOf(file)]) {
    if (resolveFor(row, specifier, 'import').error) missing.push({ file, ...at });
  }
}

function dynamicImportsOf(file: string): { specifier: string; at: Position }[] {
  return scanOf(file).imports.flatMap(({ specifier, isStatic, offset }) =>
    specifier && !isStatic ? { specifier, at: positionAt(fs.readFileSync(file, 'utf8'), offset) } : [],
  );
}
