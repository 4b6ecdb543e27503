// Runs a module's body, at once or when what it waits for is done. It follows "Cyclic Module Records" in ECMA-262.
import { within } from '../graph/loads';
import * as table from '../graph/table';
import { noteFailure } from '../imports/once';
import { runtime } from '../runtimes/runtime';
import { requiredValueOf } from './bindings';
import type { Dependency, EsModule, Foreign, Wait } from './graph';
import { assertNamesExist } from './missing-names';
import type { Namespace } from './namespace';

/** How many modules have begun to wait. */
let waitCount = 0;

/** Runs a module whose imports have had their turn. `unfinished` are those among them that still wait. */
export function execute(module: EsModule, unfinished: readonly Dependency[]): void {
  if (unfinished.length > 0 || module.compiled.hasTopLevelAwait) startWaiting(module, unfinished.length);
  for (const { wait } of unfinished) wait?.importers.push(module);
  if (unfinished.length === 0) run(module);
}

export function startWaiting(module: Dependency, pendingCount: number): void {
  let end = (): void => undefined;
  const ended = new Promise<void>((resolve) => (end = resolve));
  module.state = 'waiting';
  module.wait = { order: waitCount++, pendingCount, importers: [], ended, end };
}

function run(module: EsModule): void {
  assertNamesExist([module]);
  const running = within(module.load, () => module.resume());
  module.load = undefined;
  if (!module.compiled.hasTopLevelAwait) return finish(module);
  (running as Promise<unknown>).then(
    () => runImporters(module),
    (error) => fail(module, error),
  );
}

/** Takes the news that a module of Node's has run to its end. */
export function arrive(foreign: Foreign, namespace: Namespace): void {
  foreign.loaded ??= { namespace };
  if (foreign.state === 'waiting') runImporters(foreign);
  else finish(foreign);
}

function finish(module: Dependency): void {
  module.state = 'done';
  module.wait?.end();
  if (module.isOurs) publish(module);
  table.finish(module.row);
}

function publish(module: EsModule): void {
  const { row, cjsModule } = module;
  cjsModule.loaded = true;
  // CommonJS in a cycle may hold the object already, without the names behind `export *`.
  if (module.required) requiredValueOf(module);
  if (isInCache(row)) runtime.cache[row.file] ??= cjsModule;
}

/** A query has no place in `require.cache`, and nor has a version that has been forgotten. */
function isInCache(row: table.Row): boolean {
  return !row.suffix && table.isCurrent(row);
}

/** Fails the modules that wait for it too. */
export function fail(module: Dependency, error: unknown): void {
  if (module.state === 'failed') return;
  module.state = 'failed';
  module.error = error;
  // A member of a cycle may have run to its end, or have been required, before the cycle failed.
  if (module.isOurs && isInCache(module.row)) delete runtime.cache[module.row.file];
  noteFailure(module.row, error);
  module.wait?.end();
  for (const importer of module.wait?.importers ?? []) fail(importer, error);
}

function runImporters(module: Dependency): void {
  if (module.state === 'failed') return;
  finish(module);
  for (const importer of readyAfter(module).sort((a, b) => (a.wait as Wait).order - (b.wait as Wait).order)) {
    try {
      if (importer.state === 'waiting') run(importer);
    } catch (error) {
      fail(importer, error);
    }
  }
}

/** The modules that waited for this one alone, or for others that will now run without a pause. */
function readyAfter(module: Dependency): EsModule[] {
  return (module.wait as Wait).importers.flatMap((importer) => {
    const wait = importer.wait as Wait;
    if ((importer.cycleRoot ?? importer).state === 'failed') return [];
    wait.pendingCount--;
    if (wait.pendingCount > 0) return [];
    return importer.compiled.hasTopLevelAwait ? importer : [importer, ...readyAfter(importer)];
  });
}
