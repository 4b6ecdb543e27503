// Whether a file must wait for top-level await, by the static imports that the graph has of it.
import { rememberedValue } from '../../base/remembered';
import type { ModuleRequest } from '../../typescript/types';
import { cacheEntryOf, importOf, type Row, type Way } from '../graph/table';
import { compiledIfPossible, lastCompiled } from '../imports/compiled';
import { hasOtherType, wayOf } from '../imports/follow';
import { isNativeModule, readinessOf } from '../native/probe';
import { isLeftToNode } from './left-to-node';

export interface Reached {
  row: Row;
  /** For a file that is left to Node: how it is imported. The others are compiled, by us or by a neighbour. */
  byNode?: { way: Way; isModule: boolean; attributes: ModuleRequest['attributes'] };
}

/** Files that have been found not to wait, so that each file of a graph does not walk it again. */
const cleared = rememberedValue(() => new WeakSet<Row>());

/** A compiled file and what its static imports lead to. One that is missing or broken is reported when its turn comes. */
export function* staticGraphOf(root: Row): Generator<Reached, void> {
  const graph = new Map<Row, Reached>([[root, { row: root }]]);
  for (const reached of graph.values()) {
    const { row, byNode } = reached;
    const hasRunAsCommonJs = !byNode && row.runner !== 'linker' && cacheEntryOf(row)?.loaded;
    if (hasRunAsCommonJs || cleared().has(row)) continue;
    const compiled = byNode ? undefined : (lastCompiled.get(row) ?? compiledIfPossible(row));
    yield reached;
    for (const request of compiled?.requests ?? []) {
      const way = wayOf(request, compiled?.format ?? 'module');
      const target = importOf(row, request.specifier, way)?.target;
      if (target && !graph.has(target)) graph.set(target, reachedBy(request, way, target));
    }
  }
}

function reachedBy({ attributes }: ModuleRequest, way: Way, row: Row): Reached {
  if (hasOtherType(attributes)) return { row, byNode: { way, attributes, isModule: true } };
  return isLeftToNode(row, way) ? { row, byNode: { way, attributes, isModule: isNativeModule(row, way) } } : { row };
}

export function mustWait(root: Row): boolean {
  const walked: Row[] = [];
  let isSure = true;
  for (const { row, byNode } of staticGraphOf(root)) {
    const readiness = byNode?.isModule ? readinessOf(row, byNode.attributes) : 'ready';
    if (readiness === 'waits' || (!byNode && lastCompiled.get(row)?.hasTopLevelAwait)) return true;
    isSure &&= readiness === 'ready';
    walked.push(row);
  }
  if (isSure) for (const row of walked) cleared().add(row);
  return false;
}
