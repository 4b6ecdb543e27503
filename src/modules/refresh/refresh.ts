// When a file runs again. A load checks each row that it comes to, and forgets those that it must not use.
import { types } from 'node:util';
import type { Load } from '../graph/loads';
import { forget, hasStarted, isCurrent, isRunByUs, type Row } from '../graph/table';
import { importsIn } from '../native/scan';
import { runtime } from '../runtimes/runtime';
import { outdatedAmong, withImporters } from './changes';
import { complete, graphOf, isSource } from './complete';
import { hasRun, isFollowed } from './version';

export { complete };

/** Other configs may still lead to a row that has been forgotten for a change. They need not look at it again. */
const superseded = new WeakSet<Row>();

/** The unchanged rows that a reload runs again if it comes to them, each with the `checked` of that reload. */
const due = new WeakMap<Row, Load['checked']>();

/** Checks a row and all that it leads to. */
export function refresh(root: Row, load: Load): void {
  if (due.get(root) !== load.checked) check(root, load);
  if (due.get(root) === load.checked) replace(root, load);
}

function check(root: Row, load: Load): void {
  const isSettled = (row: Row): boolean =>
    load.checked.has(row) || due.get(row) === load.checked || superseded.has(row);
  const isOpen = (row: Row): boolean => !isSettled(row) && (load.reruns !== 'failed' || !hasStarted(row));
  const graph = [...graphOf(root, isOpen)];
  const rows = graph.filter(isOpen);
  const known = graph.filter((row) => superseded.has(row) || (isOpen(row) && hidesImports(row, load)));
  const outdated = outdatedAmong(rows, known);
  const forgotten = new Set([...outdated, ...failedBefore(load, rows)]);
  const rerun = new Set(load.reruns === 'unshared' ? unshared(rows, forgotten, load) : []);

  for (const row of outdated) superseded.add(row);
  for (const row of rows) {
    if (forgotten.has(row)) replace(row, load);
    else if (rerun.has(row)) due.set(row, load.checked);
    else load.checked.add(row);
  }
}

function replace(row: Row, load: Load): void {
  if (isCurrent(row)) load.checked.add(forget(row, isFollowed(row)));
}

/** Node does not say where an `import()` of a computed name has led, so that file may have changed. */
function hidesImports(row: Row, { followsComputedImports, file }: Load): boolean {
  if (!followsComputedImports || row.runner !== 'node') return false;
  const mayRunAgain = row.file === file || (isFollowed(row) && !mayBeShared(row));
  return mayRunAgain && isSource(row.file) && importsIn(row.file).some(({ specifier }) => specifier === undefined);
}

/**
 * The cause of a failure may have been mended. What was linked to a file that failed, and never ran, goes with it. So
 * does the config of a fresh load, if it has caught a project file's error. A helper that caught such an error stays,
 * since other configs or the tool may hold it.
 */
function failedBefore({ startedAt, reruns, file }: Load, rows: readonly Row[]): Row[] {
  const failed = rows.filter(({ status }) => status.state === 'failed' && status.at < startedAt);
  const unstarted = rows.filter((row) => row.runner === 'linker' && row.status.state === 'new');
  const config = reruns === 'failed' ? [] : rows.filter((row) => row.file === file);
  return [...withImporters(failed, unstarted), ...withImporters(failed.filter(isFollowed), config)];
}

/** Under a reload, the config runs again, and so do its files, except what is unchanged and may be the tool's too. */
function unshared(rows: readonly Row[], forgotten: ReadonlySet<Row>, load: Load): Row[] {
  const isConfig = (row: Row): boolean => row.file === load.file;
  const kept = new Set(rows.filter((row) => !forgotten.has(row) && !isConfig(row) && mayBeShared(row)));
  for (const { imports } of kept) for (const { target } of imports.values()) if (target) kept.add(target);
  return rows.filter((row) => isFollowed(row) && (isConfig(row) ? hasRun(row) : !kept.has(row)));
}

/** Any of Node's own ES modules may be, since we do not hear who imports those. */
function mayBeShared(row: Row): boolean {
  const cached = runtime.cache[row.file];
  const isCommonJs = cached !== undefined && !types.isModuleNamespaceObject(cached.exports);
  return row.isShared || !(isRunByUs(row) || isCommonJs);
}
