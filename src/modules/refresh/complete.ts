// Fills in what a row lacks. Node does not tell what its ES modules import, nor what ran before our hooks were there.
import Module from 'node:module';
import path from 'node:path';
import { extensionOf, isJavaScript, isTypeScript } from '../../base/extensions';
import { onDemand } from '../../base/node/on-demand';
import { remembered } from '../../base/remembered';
import { statOf } from '../../discover/folders';
import { packageScopeOf, readManifest } from '../../discover/manifest';
import { asyncLoads, currentLoad } from '../graph/loads';
import * as table from '../graph/table';
import type { Import, Row, Version } from '../graph/table';
import { importsIn } from '../native/scan';
import { runtime } from '../runtimes/runtime';
import { hasRun, isFollowed, noteVersion } from './version';

const resolveModule = onDemand(() => import('../resolve/request'));
const tsconfigModule = onDemand(() => import('../../typescript/tsconfig/find'));

/** How far a file's time may lag behind `Date`: one tick of the system's clock, which is longest on Windows. */
const CLOCK_LAG_MS = 16;

/** A row, and those that its imports lead to. It goes on only from the rows that `isOpen` accepts. */
export function graphOf(root: Row, isOpen: (row: Row) => boolean = () => true): Set<Row> {
  const graph = new Set([root]);
  for (const row of graph) {
    if (!isFollowed(row) || !isOpen(row)) continue;
    complete(row);
    for (const { target } of row.imports.values()) if (target) graph.add(target);
  }
  return graph;
}

/** A config and the project's files that it was made from. */
export function filesOf(config: Row): Row[] {
  return [...graphOf(config)].filter(isFollowed);
}

export function complete(row: Row): void {
  noteVersion(row);
  const { version } = row;
  if (!version) return;
  if (!table.isRunByUs(row)) addChildren(row);
  if (version.options !== undefined) return;
  // A load that is not fresh leaves this until somebody asks, and by then the options may be others than it ran with.
  const isLate = !currentLoad()?.read.has(row);
  // The benefit of the doubt goes to a load in flight, which would otherwise run beside a second of the same file.
  const doubt = [...asyncLoads].some(({ read }) => read.has(row)) ? 0 : CLOCK_LAG_MS;
  const isUnknown = isLate && optionFilesOf(row).some((file) => changedAt(file) > version.readAt - doubt);
  table.setVersion(row, { ...version, options: isUnknown ? '' : optionsOf(row) });
  if (!table.isRunByUs(row) && !row.isStaleInNode) addScanned(row);
  if (row.status.state === 'done' && table.isCurrent(row)) table.finish(row);
}

function addChildren(row: Row): void {
  const children = runtime.cache[row.file]?.children ?? [];
  if (children.length === 0 || !table.isCurrent(row)) return;
  const known = new Set(Array.from(row.imports.values(), ({ target }) => target?.file));
  for (const { filename } of children.filter((child) => child.filename && !known.has(child.filename))) {
    addUnseen(row, { specifier: filename, way: 'require', target: table.rowOf(filename) });
  }
}

function addScanned(row: Row): void {
  const isNodes = isJavaScript(row.file) || (isSource(row.file) && hasRun(row));
  for (const { specifier, isStatic } of isNodes ? importsIn(row.file) : []) {
    if (specifier === undefined || Module.isBuiltin(specifier) || table.importOf(row, specifier, 'import')) continue;
    const { file, url = file, suffix } = resolveModule().resolveFor(row, specifier, 'import');
    addUnseen(row, {
      specifier,
      way: 'import',
      isStatic,
      target: url === undefined ? undefined : table.rowOf(url, suffix),
    });
  }
}

function addUnseen(row: Row, edge: Import): void {
  const { target } = edge;
  const version = row.version as Version;
  table.addImport(row, edge);
  if (!target) return;
  table.inherit(target, row);
  // What Node gave it is an older version than that row.
  if (target.isStaleInNode) table.setVersion(row, { ...version, savedAt: NaN });
  else noteVersion(target, row.status.state === 'new' && !table.cacheEntryOf(row) ? undefined : version);
}

export function isSource(file: string): boolean {
  return isJavaScript(file) || isTypeScript(file) || extensionOf(file) === '.jsx';
}

/** In whole milliseconds, as `readAt` is. */
const changedAt = remembered((file) => Math.floor(statOf(file)?.ctimeMs ?? 0));
const scopeOf = remembered(packageScopeOf);

/** The package.json and the tsconfigs that say how a file is run. */
export function optionFilesOf(row: Row): string[] {
  const scope = isSource(row.file) ? scopeOf(path.dirname(row.file)) : undefined;
  const tsconfigs = table.isUnderTypeScript(row) ? tsconfigModule().tsconfigFilesFor(row.file) : [];
  return scope ? [path.join(scope, 'package.json'), ...tsconfigs] : tsconfigs;
}

export function optionsOf({ file }: Row): string {
  const ofPackage = packageOptionsIn(scopeOf(path.dirname(file)) ?? '');
  return isTypeScript(file) ? ofPackage + JSON.stringify(tsconfigModule().tsconfigFor(file)?.semantics) : ofPackage;
}

const packageOptionsIn = remembered((scope) => {
  const { type, imports } = scope ? readManifest(scope, () => undefined) : {};
  return JSON.stringify([type, imports]);
});
