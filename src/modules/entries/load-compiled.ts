// What a load that can wait does with a file that may be ours.
import { isTypeScript } from '../../base/extensions';
import { HAS_LOADER_FLAG, nodeImport } from '../../base/node/require';
import type { Row } from '../graph/table';
import { lastCompiled } from '../imports/compiled';
import { namespaceOf } from '../linker/bindings';
import { evaluateAsync, unfinishedIn } from '../linker/evaluate';
import { mayWait } from '../linker/foreign';
import { linkedModuleOf } from '../linker/graph';
import { link } from '../linker/link';
import { CAN_PROBE, urlOf } from '../native/probe';
import { neighbours } from '../neighbours/require-hooks';
import { decide } from '../route/decide';
import { discover } from '../route/discover';
import { isLeftToNode } from '../route/left-to-node';
import { mustWait, staticGraphOf } from '../route/waiting';
import { runtime } from '../runtimes/runtime';
import { hookImports } from './install';

export { linkNodesModules } from '../linker/nodes-modules';

export function isCompiled(row: Row): boolean {
  discover(row, 'import');
  return !isLeftToNode(row, 'import');
}

/** Where Node cannot be asked, any ES module of its own may wait. */
export function waitsInLinker(row: Row): boolean {
  const isInDoubt = !CAN_PROBE && runtime.isHookable && lastCompiled.get(row)?.format === 'module';
  const waits = mustWait(row) || (isInDoubt && [...staticGraphOf(row)].some(({ byNode }) => byNode?.isModule));
  return waits && decide(row, 'import').runner === 'linker';
}

export function firstThatWaits(row: Row): Row | undefined {
  const module = linkedModuleOf(row);
  return (module ? unfinishedIn(module) : []).find((each) =>
    each.isOurs ? each.compiled.hasTopLevelAwait : mayWait(each),
  )?.row;
}

/** With no other loader to ask first, importing a file needs no hooks. */
export async function importLinked(row: Row): Promise<unknown> {
  const mayBeServed = isTypeScript(row.file) && !row.isStaleInNode && (neighbours.size > 0 || HAS_LOADER_FLAG);
  if (mayBeServed && runtime.isHookable) {
    hookImports();
    return nodeImport(urlOf(row));
  }
  const module = link(row, decide(row, 'import'));
  await evaluateAsync(module);
  return namespaceOf(module);
}
