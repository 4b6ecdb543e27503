// Walks linked ES modules in the order that the language gives them.
import { needsImport } from '../../base/node/require';
import { start } from '../graph/table';
import { CAN_PROBE } from '../native/probe';
import { execute, fail, startWaiting } from './execute';
import { loadedOf, mayWait, waits } from './foreign';
import { topLevelAwaitError, type Dependency, type EsModule, type Foreign } from './graph';
import { inStepWithNode, type Evaluation } from './in-step';

/** Refuses a graph that has to wait, before any of it runs. */
export function evaluateSync(root: EsModule): void {
  const waiting = unfinishedIn(root).find((each) => (each.isOurs ? each.compiled.hasTopLevelAwait : waits(each)));
  if (waiting) throw topLevelAwaitError(waiting.row.file);
  visit(root, [], new Set()).next();
}

export async function evaluateAsync(root: Dependency): Promise<void> {
  // Nothing runs in the tick of an import(), and by the next one every body with top-level await has paused.
  await Promise.all(unfinishedIn(root).map((each) => each.isOurs && each.paused));
  const slow = unfinishedIn(root).filter((each): each is Foreign => !each.isOurs && mayWait(each));
  await inStepWithNode(slow, visit(root, [], new Set(slow)));
  const whole = root.cycleRoot ?? root;
  await whole.wait?.ended;
  if (whole.state === 'failed') throw whole.error;
}

/** What has yet to run or to end, in the order in which its turn comes. */
export function unfinishedIn(root: Dependency): Dependency[] {
  const found = new Set<Dependency>();
  const enter = (each: Dependency): void => {
    if (found.has(each) || (each.cycleRoot ?? each).state === 'done' || each.state === 'failed') return;
    found.add(each);
    if (each.isOurs) each.dependencies.forEach(enter);
  };
  enter(root);
  return [...found].filter(({ state }) => state !== 'done');
}

/** Yields each of `slow` at the moment when Node is to start it. */
function* visit(module: Dependency, stack: EsModule[], slow: ReadonlySet<Foreign>): Evaluation {
  if (module.state === 'failed') throw module.error;
  if (module.state !== 'linked') return;
  if (!module.isOurs) {
    if (!slow.has(module)) return void loadedOf(module);
    yield module;
    if (module.state === 'linked') startWaiting(module, 0);
    return;
  }
  const place = stack.push(module) - 1;
  start(module.row);
  Object.assign(module, { state: 'visiting', stack, lowestReach: place });
  let hasStarted = false;
  try {
    yield* visitImports(module, stack, slow);
    hasStarted = true;
    execute(module, unfinishedImports(module));
  } catch (error) {
    const entered = stack.splice(place);
    // Where Node could not be asked in advance, import() goes on from the package that `require` has refused.
    if (!CAN_PROBE && !hasStarted && needsImport(error)) module.state = 'linked';
    else for (const each of entered) fail(each, error);
    throw error;
  }
  if (module.lowestReach === place) for (const each of stack.splice(place)) each.cycleRoot = module;
}

function* visitImports(module: EsModule, stack: EsModule[], slow: ReadonlySet<Foreign>): Evaluation {
  for (const dependency of module.dependencies) {
    yield* visit(dependency, stack, slow);
    if (dependency.cycleRoot?.state === 'failed') throw dependency.cycleRoot.error;
    const isInCycle = dependency.isOurs && dependency.stack === stack && !dependency.cycleRoot;
    if (isInCycle) module.lowestReach = Math.min(module.lowestReach, dependency.lowestReach);
  }
}

/** To import one member of a cycle from outside is to wait for all of it. */
function unfinishedImports({ dependencies }: EsModule): Dependency[] {
  return dependencies.map((each) => each.cycleRoot ?? each).filter(({ state }) => state === 'waiting');
}
