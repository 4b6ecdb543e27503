// Runs a module's body, at once or when what it waits for is done. It follows "Cyclic Module Records" in ECMA-262.
import { ownership } from '../ownership';
import { requiredValueOf } from './bindings';
import type { EsModule, Wait } from './graph';
import { assertNamesExist } from './missing-names';
import { moduleCache, registry } from './registry';

/** Runs a module whose imports have had their turn. `unfinished` are those among them that still wait. */
export function execute(module: EsModule, unfinished: readonly EsModule[]): void {
  if (unfinished.length > 0 || module.compiled.hasTopLevelAwait) {
    let end = (): void => undefined;
    const ended = new Promise<void>((resolve) => (end = resolve));
    module.state = 'waiting';
    module.wait = { order: registry.waitCount++, pendingCount: unfinished.length, importers: [], ended, end };
    for (const { wait } of unfinished) wait?.importers.push(module);
  }
  if (unfinished.length === 0) run(module);
}

function run(module: EsModule): void {
  assertNamesExist([module]);
  const stopRunning = ownership.startRunning();
  if (!module.compiled.hasTopLevelAwait) {
    try {
      module.resume();
    } finally {
      stopRunning();
    }
    return finish(module);
  }
  const running = module.resume() as Promise<unknown>;
  void running.then(stopRunning, stopRunning);
  void running.then(
    () => runImporters(module),
    (error) => fail(module, error),
  );
}

function finish(module: EsModule): void {
  module.state = 'done';
  module.host.loaded = true;
  module.wait?.end();
  // CommonJS in a cycle may hold the object already, without the names behind `export *`.
  if (module.required) requiredValueOf(module);
  if (module.key !== module.file) return;
  moduleCache[module.file] ??= module.host;
  module.cacheEntry = moduleCache[module.file];
}

/** Fails the modules that wait for it too. */
export function fail(module: EsModule, error: unknown): void {
  if (module.state === 'failed') return;
  module.state = 'failed';
  module.error = error;
  // A member of a cycle may have run to its end before the cycle failed.
  if (module.cacheEntry && moduleCache[module.file] === module.cacheEntry) delete moduleCache[module.file];
  module.wait?.end();
  for (const importer of module.wait?.importers ?? []) fail(importer, error);
}

function runImporters(module: EsModule): void {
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
function readyAfter(module: EsModule): EsModule[] {
  return (module.wait as Wait).importers.flatMap((importer) => {
    const wait = importer.wait as Wait;
    if ((importer.cycleRoot ?? importer).state === 'failed') return [];
    wait.pendingCount--;
    if (wait.pendingCount > 0) return [];
    return importer.compiled.hasTopLevelAwait ? importer : [importer, ...readyAfter(importer)];
  });
}
