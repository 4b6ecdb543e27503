// What a failure leaves in the graph, so that a later load can try again.
import { isJavaScript } from '../../base/extensions';
import { isWrongState } from '../../base/node/releases';
import { cacheEntryOf, fail, isRunByUs, type Row } from '../graph/table';
import { answersFor, errorOf, readinessOf } from '../native/probe';
import { hasModuleSyntax } from '../native/scan';
import { complete, filesOf } from './complete';
import { isFollowed } from './version';

/** Returns the true error, which `require` does not always give of an ES module. */
export function noteFailure(root: Row, thrown: unknown): unknown {
  const error = answersFor(root).linkError ?? (isWrongState(thrown) ? errorOf(root) : undefined) ?? thrown;
  const failed = new Set([root]);
  for (const row of failed) {
    fail(row, row === root ? { error } : undefined);
    if (isFollowed(row) && isNodesModule(row)) for (const suspect of suspectsBelow(row)) failed.add(suspect);
  }
  return error;
}

/**
 * Node keeps the error of each ES module on the way to the one that threw, and does not say which those are. It runs
 * imports in order, so up to the first that has failed, asking for one runs nothing.
 */
function suspectsBelow(row: Row): Row[] {
  complete(row);
  const imported = [...row.imports.values()].flatMap(({ isStatic, target }) => (isStatic && target) || []);
  const suspects: Row[] = [];
  const isLinked = readinessOf(row) !== 'unlinked';
  for (const each of imported.filter((target) => isFollowed(target) && !isDone(target))) {
    if (!isNodesModule(each) || readinessOf(each) !== 'ready') suspects.push(each);
    else if (isLinked && suspects.length === 0 && errorOf(each) !== undefined) return [each];
  }
  return suspects;
}

/** A file that failed to compile or to link has no runner, though it was ours. */
function isNodesModule(row: Row): boolean {
  const mayBeNodes = row.runner ? row.runner === 'node' : isJavaScript(row.file) && !row.isStaleInNode;
  return mayBeNodes && hasModuleSyntax(row.file);
}

function isDone(row: Row): boolean {
  return row.status.state === 'done' || Boolean(cacheEntryOf(row)?.loaded);
}

/** A config's promise may have been rejected by any `import()` that Node has run for it. */
export function doubtDynamicImports(config: Row): void {
  const edges = filesOf(config).flatMap((row) => (isRunByUs(row) ? [] : [...row.imports.values()]));
  for (const { way, isStatic, target } of edges) {
    const isDynamic = way === 'import' && !isStatic;
    if (!isDynamic || !target || isRunByUs(target)) continue;
    for (const row of filesOf(target)) if (row.status.state === 'new' && !isDone(row)) fail(row);
  }
}
