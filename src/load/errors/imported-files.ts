// Reads the imports of a script's files, to find a fault that Node's error does not place.
import fs from 'node:fs';
import { extensionOf, isTypeScript } from '../../base/extensions';
import { LiftoffError } from '../../base/liftoff-error';
import { positionAt, type Place, type Position } from '../../data/position';
import { isFile } from '../../discover/folders';
import { compiledOf } from '../../modules/imports/compiled';
import { scanOf } from '../../modules/native/lookups';
import { resolveFor } from '../../modules/resolve/request';
import { loads, type Load } from '../../modules/graph/table';
import { forgetResolutions, survey } from '../../modules/refresh/changes';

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
  for (const load of survey(loads.rowOf(config))) {
    const isSource = isTypeScript(load.file) || ['.js', '.mjs', '.jsx'].includes(extensionOf(load.file));
    try {
      if (isSource && isFile(load.file)) addImports(imported, load);
    } catch (error) {
      if (!(error instanceof LiftoffError)) throw error;
      imported.syntaxError ??= error;
    }
  }
  return imported;
}

function addImports({ names, bareJson, missing }: Imported, load: Load): void {
  const { file } = load;
  const { requests, imports, reexports } = compiledOf(load);
  for (const { request, name, at } of [...imports, ...reexports]) {
    names.push({ file, ...at, name, specifier: requests[request]?.specifier });
  }
  for (const { specifier, attributes, at } of isTypeScript(file) ? [] : requests) {
    if (at && !attributes && specifier.endsWith('.json')) bareJson.push({ file, ...at });
  }
  for (const { specifier, at = { line: 1, column: 1 } } of [...requests, ...dynamicImportsOf(file)]) {
    if (resolveFor(load, specifier, 'import').error) missing.push({ file, ...at });
  }
}

function dynamicImportsOf(file: string): { specifier: string; at: Position }[] {
  return scanOf(file).imports.flatMap(({ specifier, isStatic, offset }) =>
    specifier && !isStatic ? { specifier, at: positionAt(fs.readFileSync(file, 'utf8'), offset) } : [],
  );
}
