// What a config was made from, and whether any of it has changed. Only a watcher, a reload or an error asks.
import Module from 'node:module';
import path from 'node:path';
import type { Footprint } from '../../base/context';
import { isTypeScript } from '../../base/extensions';
import { foldersUp, isFile, isNewerThanProcess, statOf, stemOf } from '../../discover/folders';
import { packageScopeOf, readManifest } from '../../discover/manifest';
import { placesOfPackage } from '../../discover/package-places';
import { isInPackages, isPathRequest } from '../../discover/packages';
import { forgetLookups } from '../../base/remembered';
import { scanOf } from '../native/lookups';
import { resolveFor } from '../resolve/request';
import { tsconfigFilesFor, tsconfigFor } from '../../typescript/tsconfig/find';
import { isRunByUs, loads, moduleCache, type Load } from '../graph/table';
import { isSource } from '../graph/ownership';
import { graphOf, stampOf } from './version';

/** A row, and those of all the project's files that it has led to. */
export function survey(root: Load): Set<Load> {
  return graphOf(root, complete);
}

/** Node does not tell what its ES modules import, nor of a `require` that it has answered before in that folder. */
function complete(load: Load): void {
  const { file, requests } = load;
  const known = new Set(Array.from(requests.values(), ({ target }) => target?.file));
  for (const { filename } of (loads.rows.get(file) === load && moduleCache[file]?.children) || []) {
    if (filename && !known.has(filename)) requests.set(filename, { way: 'require', target: loads.rowOf(filename) });
  }
  if (load.rules !== undefined) return;
  for (const { specifier } of nativeImportsOf(load)) {
    if (specifier === undefined || Module.isBuiltin(specifier) || requests.has(specifier)) continue;
    const { file: found, url, suffix } = resolveFor(load, specifier, 'import');
    const name = found ?? url;
    requests.set(specifier, { way: 'import', target: name === undefined ? undefined : loads.rowOf(name, suffix) });
  }
  // Of a file that we did not see being read, all that is known is that Node read it after the process started.
  load.stamp ??= { file: isNewerThanProcess(file) ? '' : stampOf(file), at: Date.now() - process.uptime() * 1000 };
  const readAt = load.stamp.at;
  const isUnknown = ruleFilesOf(load).some((each) => Math.floor(statOf(each)?.ctimeMs ?? 0) > readAt);
  load.rules = isUnknown ? '' : rulesOf(load);
}

function nativeImportsOf(load: Load): readonly { specifier?: string | undefined }[] {
  return !isRunByUs(load) && isSource(load.file) && isFile(load.file) ? scanOf(load.file).imports : [];
}

export function hasUnknownImports(config: Load): boolean {
  return [...survey(config)].flatMap(nativeImportsOf).some(({ specifier }) => specifier === undefined);
}

/** The package.json and the tsconfigs that say how a file is run. */
function ruleFilesOf({ file, isUnderTypeScript }: Load): string[] {
  const scope = isSource(file) ? packageScopeOf(path.dirname(file)) : undefined;
  return [...(scope ? [path.join(scope, 'package.json')] : []), ...(isUnderTypeScript ? tsconfigFilesFor(file) : [])];
}

function rulesOf({ file }: Load): string {
  const scope = packageScopeOf(path.dirname(file));
  const { type, imports } = scope ? readManifest(scope, () => undefined) : {};
  return JSON.stringify([type, imports, isTypeScript(file) && tsconfigFor(file)?.semantics]);
}

/** Makes us and Node look at the disk again. */
export function forgetResolutions(): void {
  forgetLookups();
  Reflect.set(Module, '_pathCache', Object.create(null));
}

/** Whether a row's own file has changed, or how it is run, or where one of its imports leads. */
export function isChanged(load: Load): boolean {
  if (load.stamp?.file !== stampOf(load.file) || load.rules !== rulesOf(load)) return true;
  return [...load.requests].some(([specifier, { way, target }]) => {
    const { file, url } = resolveFor(load, specifier, way, true);
    return (file ?? url) !== target?.file;
  });
}

export function hasChanged(config: Load): boolean {
  forgetResolutions();
  return [...survey(config)].some(isChanged);
}

export function footprintOf(config: Load): Footprint {
  const footprint: Footprint = { filesRead: new Set(), sought: new Set() };
  for (const load of survey(config)) {
    for (const file of [load.file, ...ruleFilesOf(load)]) footprint.filesRead.add(file);
    for (const folder of foldersUp(path.dirname(load.file))) {
      footprint.sought.add(path.join(folder, 'package'));
      if (load.isUnderTypeScript) footprint.sought.add(path.join(folder, 'tsconfig'));
    }
    for (const [specifier, { target }] of load.requests) {
      for (const place of placesFor(specifier, load, target)) footprint.sought.add(place);
    }
  }
  return footprint;
}

/** Where a new file would give a specifier another meaning: with another extension, as a folder, or as a package. */
function placesFor(specifier: string, { file, isUnderTypeScript }: Load, target: Load | undefined): string[] {
  const folder = path.dirname(file);
  const asFileOrFolder = (each: string): string[] => [
    each,
    stemOf(each),
    path.join(each, 'index'),
    path.join(each, 'package'),
  ];
  if (isPathRequest(specifier)) return asFileOrFolder(path.resolve(folder, specifier));
  if (target && isInPackages(target.file)) return [];
  const aliased = (isUnderTypeScript && tsconfigFor(file)?.matchPaths(specifier)) || [];
  return [...aliased.flatMap(asFileOrFolder), ...(target ? [] : placesOfPackage(specifier, folder))];
}
