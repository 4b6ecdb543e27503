// Finds the names that are imported or passed on, and that their source does not export.
import Module from 'node:module';
import path from 'node:path';
import { isJavaScript, isTypeScript } from '../../base/extensions';
import { isProjectFile } from '../../discover/packages';
import { compiledOf } from '../imports/compiled';
import { scanOf } from '../native/scan';
import { mayHaveTypes } from '../resolve/package';
import type { Row } from '../graph/table';
import type { ImportedName } from '../../typescript/types';
import { loadedOf } from './foreign';
import { placed, type Dependency, type EsModule, type Foreign } from './graph';

/** Throws Node's error. What a package exports is known only once it has run, so this is asked again then. */
export function assertNamesExist(modules: readonly EsModule[]): void {
  // Where a barrel passes on a name that its own source lacks, the barrel is at fault.
  for (const kind of ['reexports', 'imports'] as const) {
    for (const module of modules.toReversed()) {
      const missing = module.compiled[kind].find((importedName) => !mayExist(module, importedName, new Set()));
      if (missing) throw missingExport(module, missing);
    }
  }
}

function missingExport({ compiled, row: { file } }: EsModule, { request, name, at }: ImportedName): Error {
  const specifier = compiled.requests[request]?.specifier;
  const message = `The requested module '${specifier}' does not provide an export named '${name}'\nImported by ${file}`;
  return placed(new SyntaxError(message), file, at);
}

type Sought = Pick<ImportedName, 'request' | 'name' | 'mayBeType'>;

function mayExist(importer: EsModule, { request, name, mayBeType }: Sought, seen: Set<string>): boolean {
  if (name === undefined) return true;
  const source = importer.dependencies[request] as Dependency;
  if (!source.isOurs)
    return foreignMayExport(source, name) || (mayBeType === true && mayExportTypes(importer, request));
  const { types, reexports, stars } = source.compiled;
  if (source.getters.has(name)) return true;
  if (mayBeType && (types === 'unknown' || types.includes(name))) return true;
  const step = `${source.row.file}${source.row.suffix}\n${name}`;
  if (seen.has(step)) return false;
  seen.add(step);
  const reexport = reexports.find(({ as }) => as === name);
  if (reexport) return mayExist(source, { ...reexport, mayBeType }, seen);
  return name !== 'default' && stars.some((star) => mayExist(source, { request: star, name, mayBeType }, seen));
}

function foreignMayExport(source: Foreign, name: string): boolean {
  const loaded = Module.isBuiltin(source.row.file) ? loadedOf(source) : source.loaded;
  if (!loaded) return helperMayExport(source.row, name);
  return loaded.read ? (loaded.has?.(name) ?? true) : name in loaded.namespace;
}

/** False only for an ES module of the project that surely lacks the name. */
function helperMayExport(row: Row, name: string): boolean {
  const { file } = row;
  const isHelper = isProjectFile(file) && isJavaScript(file);
  if (!isHelper || !scanOf(file).isModule || scanOf(file).exports.includes(name)) return true;
  const { exports, reexports, stars } = compiledOf(row);
  return stars.length > 0 || [...exports, ...reexports].some(({ as }) => as === name);
}

function mayExportTypes({ row, compiled, dependencies }: EsModule, request: number): boolean {
  const { file } = (dependencies[request] as Foreign).row;
  const specifier = compiled.requests[request]?.specifier ?? '';
  return !path.isAbsolute(file) || isTypeScript(file) || mayHaveTypes(file, specifier, row.file);
}
