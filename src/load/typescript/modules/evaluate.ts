// Runs linked ES modules in the order that the language gives them.
import { needsImport } from '../../../base/node-loading';
import { runAsync, runSync, type Steps } from '../../../base/steps';
import { fork } from '../../../base/waiting';
import { assertImportsExist, namespaceOf } from './bindings';
import { importForeign, isRequirable, requireForeign } from './foreign';
import { graphOf, topLevelAwaitError, type Dependency, type EsModule, type Foreign, type Walk } from './graph';
import { moduleCache } from './sandbox';

/** Makes an ES module of a CommonJS file that turned out to need one, if that is what it is. */
export type Relink = (foreign: Foreign) => EsModule | undefined;

interface Pass extends Walk {
  relink?: Relink;
  /** Whether a module of this pass is in the middle of a top-level await. */
  hasStartedWaiting?: true;
}

export function evaluateSync(root: EsModule): void {
  const waiting = [...graphOf(root)].find(({ compiled, state }) => compiled.hasTopLevelAwait && state !== 'done');
  if (waiting) throw topLevelAwaitError(waiting.file);
  runSync(visit(root, { isPaused: false }));
}

/** Resolves to the dependency that stands in the place of `root` once it has run. */
export async function evaluateAsync(root: Dependency, relink: Relink): Promise<Dependency> {
  let end = (): void => undefined;
  const pass: Pass = { relink, isPaused: false, ended: new Promise((resolve) => (end = resolve)) };
  // Nothing runs in the tick of an import(), and by the next one every body with top-level await has paused.
  await Promise.all(root.isOurs ? [...graphOf(root)].map(({ paused }) => paused) : []);
  const result = await runAsync(visitDependency(root, pass)).finally(end);
  if (result.isOurs) await result.finishing;
  return result;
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
      foreign.loaded = requireForeign(foreign);
      return;
    } catch (error) {
      if (!pass.ended || !needsImport(error) || foreign.isCompiled) throw error;
    }
  }
  foreign.loaded = yield* pause(pass, importForeign(foreign));
}

function* visit(module: EsModule, pass: Pass): Steps<void> {
  while (module.state === 'visiting' && mustWaitFor(module.walk as Walk, pass)) yield* waitFor(module, pass);
  if (module.state === 'failed') throw module.error;
  if (module.state === 'waiting' && !pass.ended) throw topLevelAwaitError(module.file);
  if (module.state !== 'linked') return;
  module.state = 'visiting';
  module.walk = pass;
  const { dependencies } = module;
  try {
    for (const [index, dependency] of dependencies.entries())
      dependencies[index] = yield* visitDependency(dependency, pass);
  } catch (error) {
    // If `require` merely could not wait, import() goes on from here, and nothing runs twice.
    if (!pass.ended && needsImport(error)) module.state = 'linked';
    else fail(module, error);
    throw error;
  }
  const waits = dependencies.flatMap((each) =>
    each.isOurs && each.state === 'waiting' ? [each.finishing as Promise<void>] : [],
  );
  const running = waits.length > 0 ? Promise.all(waits).then(() => run(module)) : run(module);
  if (!running) return;
  module.state = 'waiting';
  module.finishing = running;
  pass.hasStartedWaiting = true;
  // Importers hear of a failure when they wait for it. If a sibling fails first, none does.
  running.catch((error: unknown) => fail(module, error));
}

/** Returns a promise only for a body with top-level await. */
function run(module: EsModule): Promise<void> | undefined {
  try {
    assertImportsExist(module);
    const result = module.resume();
    if (module.compiled.hasTopLevelAwait) return (result as Promise<unknown>).then(() => finish(module));
  } catch (error) {
    fail(module, error);
    throw error;
  }
  finish(module);
  return undefined;
}

function finish(module: EsModule): void {
  module.state = 'done';
  module.host.loaded = true;
  namespaceOf(module);
  if (module.key === module.file) moduleCache[module.file] ??= module.host;
}

function fail(module: EsModule, error: unknown): void {
  module.state = 'failed';
  module.error = error;
}

/** A pass that is on the stack, or is itself waiting for this one, has met it in a cycle. */
function mustWaitFor(other: Walk, pass: Walk): boolean {
  for (let each: Walk | undefined = other; each; each = each.waitsFor) if (each === pass) return false;
  return other.isPaused;
}

function* waitFor({ walk, file }: EsModule, pass: Walk): Steps<void> {
  if (!pass.ended) throw topLevelAwaitError(file);
  pass.waitsFor = walk;
  yield* pause(pass, walk?.ended as Promise<void>);
  pass.waitsFor = undefined;
}

/** Only for a pass that can wait. */
function* pause<T>(pass: Walk, promise: Promise<T>): Steps<T> {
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
