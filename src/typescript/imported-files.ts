// Follows a script's imports without running it, to find a fault that Node's error does not place.
import fs from 'node:fs';
import path from 'node:path';
import { extensionOf, isTypeScript } from '../base/extensions';
import { LiftoffError } from '../base/liftoff-error';
import { onDemand } from '../base/node/on-demand';
import { positionAt, type Place, type Position } from '../data/position';
import { readText } from '../data/text';
import { isFile } from '../discover/folders';
import { isInPackages, isPathRequest } from '../discover/packages';
import { compiledOf } from './compiled';
import { forgetLookups } from './lookups';
import { resolveAsNode, resolveImport } from './resolving/import';
import { scan } from './resolving/scan-imports';
import { tsconfigFor } from './tsconfig/find';

const findCallsModule = onDemand<typeof import('./compiler/find-keys')>(() => require('./compiler/find-keys'));

export interface Imported {
  /** The project's own. */
  files: Set<string>;
  syntaxError?: LiftoffError;
  /** Each name that they import or pass on. */
  names: (Place & { specifier: string | undefined; name: string | undefined })[];
  /** The imports of JSON that have no `with`. */
  bareJson: Place[];
  /** The imports that lead nowhere. */
  missing: (Place & { specifier: string })[];
}

/** `calls` are places where `require` may have been called, which leads to more. */
export function importedBy(roots: readonly string[], calls: readonly Place[]): Imported {
  forgetLookups();
  const required = calls.flatMap((call) => requiredAt(call) || []);
  const imported: Imported = {
    files: new Set([...required, ...roots.filter(isFile)]),
    names: [],
    bareJson: [],
    missing: [],
  };
  const hasTypeScript = roots.some(isTypeScript);
  for (const file of imported.files) {
    if (!isTypeScript(file) && !['.js', '.mjs', '.jsx'].includes(extensionOf(file))) continue;
    try {
      const { requests, imports, reexports } = compiledOf(file);
      for (const { request, name, at } of [...imports, ...reexports]) {
        imported.names.push({ file, ...at, name, specifier: requests[request]?.specifier });
      }
      for (const { specifier, attributes, at } of isTypeScript(file) ? [] : requests) {
        if (at && !attributes && specifier.endsWith('.json')) imported.bareJson.push({ file, ...at });
      }
      for (const { specifier, at = { line: 1, column: 1 } } of [...requests, ...dynamicImportsOf(file)]) {
        const target = (hasTypeScript ? resolveImport : resolveAsNode)(specifier, file);
        if (target.file && !isInPackages(target.file)) imported.files.add(target.file);
        if (target.error) imported.missing.push({ file, ...at, specifier });
      }
    } catch (error) {
      if (!(error instanceof LiftoffError)) throw error;
      imported.syntaxError ??= error;
    }
  }
  return imported;
}

function dynamicImportsOf(file: string): { specifier: string; at: Position }[] {
  return scan(file).imports.flatMap(({ specifier, isStatic, offset }) =>
    specifier && !isStatic ? { specifier, at: positionAt(fs.readFileSync(file, 'utf8'), offset) } : [],
  );
}

function requiredAt({ file, line }: Place): string | undefined {
  const specifier = findCallsModule().requiredOnLine(readText(file), line);
  return specifier && resolveImport(specifier, file).file;
}

/** Where a file for a path or an alias would be, but for its extension. */
export function pathsFor(specifier: string, importer: string): string[] {
  if (isPathRequest(specifier)) return [path.resolve(path.dirname(importer), specifier)];
  return tsconfigFor(importer)?.matchPaths(specifier) ?? [];
}
