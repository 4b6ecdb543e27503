// Walks linked ES modules in the order that the language gives them.
import { needsImport } from '../../base/node/require';
import { fork, runAsync, runSync, type Steps } from '../../base/steps';
import { ownership } from '../ownership';
import { execute, fail } from './execute';
import { importForeign, isRequirable, loadedOf } from './foreign';
import { graphOf, topLevelAwaitError, type Dependency, type EsModule, type Foreign, type Pass } from './graph';

export function evaluateSync(root: EsModule): void {
  const waiting = [...graphOf(root)].find(({ compiled, state }) => compiled.hasTopLevelAwait && state !== 'done');
  if (waiting) throw topLevelAwaitError(waiting.file);
  const stopRunning = ownership.startRunning();
  try {
    runSync(visit(root, { stack: [], isPaused: false }));
  } finally {
    stopRunning();
  }
}

/** Resolves to the dependency that stands in the place of `root` once it has run. */
export async function evaluateAsync(root: Dependency, relink: Pass['relink']): Promise<Dependency> {
  let end = (): void => undefined;
  const pass: Pass = { stack: [], relink, isPaused: false, ended: new Promise((resolve) => (end = resolve)) };
  const stopRunning = ownership.startRunning();
  try {
    // Nothing runs in the tick of an import(), and by the next one every body with top-level await has paused.
    await Promise.all(root.isOurs ? [...graphOf(root)].map(({ paused }) => paused) : []);
    const result = await runAsync(visitDependency(root, pass)).finally(end);
    const whole = result.isOurs ? (result.cycleRoot ?? result) : undefined;
    await whole?.wait?.ended;
    if (whole?.state === 'failed') throw whole.error;
    return result;
  } finally {
    stopRunning();
  }
}

function* visitDependency(dependency: Dependency, pass: Pass): Steps<Dependency> {
  if (dependency.isOurs) {
    yield* visit(dependency, pass);
    return dependency;
  }
  try {
    yield* load(dependency, pass);
    return dependency;
  } catch (error) {
    const promoted = needsImport(error) ? pass.relink?.(dependency) : undefined;
    if (!promoted) throw error;
    yield* pause(pass, Promise.all([...graphOf(promoted)].map(({ paused }) => paused)));
    return yield* visitDependency(promoted, pass);
  }
}

function* load(foreign: Foreign, pass: Pass): Steps<void> {
  if (foreign.loaded) return;
  // Pausing for import() would let a module that awaits get ahead of its turn.
  if (!pass.ended || isRequirable(foreign) || (pass.hasStartedWaiting && foreign.file)) {
    try {
      loadedOf(foreign);
      return;
    } catch (error) {
      if (!pass.ended || !needsImport(error) || foreign.isCompiled) throw error;
    }
  }
  foreign.loaded = yield* pause(pass, importForeign(foreign));
}

function* visit(module: EsModule, pass: Pass): Steps<void> {
  while (module.state === 'visiting' && mustWaitFor(module.pass as Pass, pass)) yield* waitFor(module, pass);
  if (module.state === 'failed') throw module.error;
  if (module.state === 'waiting' && !pass.ended) throw topLevelAwaitError(module.file);
  if (module.state !== 'linked') return;
  const place = pass.stack.push(module) - 1;
  Object.assign(module, { state: 'visiting', pass, lowestReach: place });
  let hasStarted = false;
  try {
    yield* visitImports(module, pass);
    hasStarted = true;
    execute(module, unfinishedImports(module));
  } catch (error) {
    const entered = pass.stack.splice(place);
    // If `require` merely could not wait, import() goes on from here, and nothing runs twice.
    if (!hasStarted && !pass.ended && needsImport(error)) module.state = 'linked';
    else for (const each of entered) fail(each, error);
    throw error;
  }
  if (module.wait) pass.hasStartedWaiting = true;
  if (module.lowestReach === place) for (const each of pass.stack.splice(place)) each.cycleRoot = module;
}

function* visitImports(module: EsModule, pass: Pass): Steps<void> {
  for (const [index, given] of module.dependencies.entries()) {
    const dependency = yield* visitDependency(given, pass);
    module.dependencies[index] = dependency;
    if (!dependency.isOurs) continue;
    if (dependency.cycleRoot?.state === 'failed') throw dependency.cycleRoot.error;
    const isInCycle = dependency.pass === pass && !dependency.cycleRoot;
    if (isInCycle) module.lowestReach = Math.min(module.lowestReach, dependency.lowestReach);
  }
}

/** To import one member of a cycle from outside is to wait for all of it. */
function unfinishedImports({ dependencies }: EsModule): EsModule[] {
  const awaited = dependencies.flatMap((each) => (each.isOurs ? (each.cycleRoot ?? each) : []));
  // One may have failed while the pass was paused for a later import.
  for (const { state, error } of awaited) if (state === 'failed') throw error;
  return awaited.filter(({ state }) => state === 'waiting');
}

/** A pass that is on the call stack, or is itself waiting for this one, has met it in a cycle. */
function mustWaitFor(other: Pass, pass: Pass): boolean {
  for (let each: Pass | undefined = other; each; each = each.waitsFor) if (each === pass) return false;
  return other.isPaused;
}

function* waitFor({ pass: other, file }: EsModule, pass: Pass): Steps<void> {
  if (!pass.ended) throw topLevelAwaitError(file);
  pass.waitsFor = other;
  yield* pause(pass, other?.ended as Promise<void>);
  pass.waitsFor = undefined;
}

/** Only for a pass that can wait. */
function* pause<T>(pass: Pass, promise: Promise<T>): Steps<T> {
  pass.isPaused = true;
  try {
    return yield* fork(
      () => promise as T,
      () => promise,
    );
  } finally {
    pass.isPaused = false;
  }
}
