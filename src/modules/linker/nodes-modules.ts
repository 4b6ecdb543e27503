// An entry that can wait first has Node link its own ES modules, so that the whole graph can then run without a pause.
import { onDemand } from '../../base/node/on-demand';
import { isModuleByName } from '../../discover/module-kind';
import type { ModuleRequest } from '../../typescript/types';
import type { Row, Way } from '../graph/table';
import { CAN_ASK_NODE } from '../native/helper';
import { answersFor, CAN_PROBE, isNativeModule, linkInNode } from '../native/probe';
import { expectImportsFrom } from '../route/decide';
import { discover } from '../route/discover';
import { isLeftToNode } from '../route/left-to-node';
import { staticGraphOf } from '../route/waiting';

const findAwaitModule = onDemand(() => import('../resolve/find-await'));

/** Has Node link those of its ES modules that a file leads to. It gives no promise if there are none. */
export function linkNodesModules(
  root: Row,
  way: Way,
  attributes?: ModuleRequest['attributes'],
): Promise<unknown> | undefined {
  discover(root, way);
  const graph = isLeftToNode(root, way)
    ? [{ row: root, byNode: { way, attributes, isModule: isNativeModule(root, way) } }]
    : staticGraphOf(root);
  const links: Promise<void>[] = [];
  for (const { row, byNode } of graph) {
    if (byNode) expectImportsFrom(row);
    if (!byNode?.isModule || row.status.state === 'done') continue;
    links.push(linkInNode(row, byNode.attributes));
    // Where Node cannot be asked, an ES module takes each of these to wait. CommonJS has to know.
    const isRequired = !isModuleByName(root.file) || (byNode.way === 'require' && row !== root);
    const mustKnow = isRequired && CAN_ASK_NODE && !CAN_PROBE;
    if (mustKnow && findAwaitModule().fileThatAwaits(row.file)) answersFor(row).readiness = 'waits';
  }
  return links.length > 0 ? Promise.all(links) : undefined;
}
