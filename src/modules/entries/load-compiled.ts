// The door for `load`, `loadAsync` and preloads, for a file that may be ours.
import { isTypeScript } from '../../base/extensions';
import { HAS_LOADER_FLAG, IS_SANDBOXED, nodeImport } from '../../base/node/require';
import { namespaceOf } from '../linker/bindings';
import { evaluateAsync, unfinishedIn } from '../linker/evaluate';
import { mayWait } from '../linker/foreign';
import { link } from '../linker/link';
import { linkedModuleOf, loads, type Load } from '../graph/table';
import { urlOf } from '../native/probe';
import { hookImports } from './install';

export { finishLinking } from '../linker/link';
export { requireInSandbox } from '../runtimes/sandbox';
export { addJavaScriptHandlers } from './install';

/** Whether the linker has a file, and has to wait for something in it or below it. */
export function waitsInLinker(load: Load): boolean {
  const module = linkedModuleOf(load);
  return (
    module !== undefined &&
    unfinishedIn(module).some((each) => (each.isOurs ? each.compiled.hasTopLevelAwait : mayWait(each)))
  );
}

/** With no other loader to ask first, importing a file needs no hooks. */
export async function importLinked(load: Load): Promise<unknown> {
  const mayBeServed = isTypeScript(load.file) && !load.isStaleInNode && (loads.loaders.size > 0 || HAS_LOADER_FLAG);
  if (mayBeServed && !IS_SANDBOXED) {
    hookImports();
    return nodeImport(urlOf(load));
  }
  const module = link(load);
  await evaluateAsync(module);
  return namespaceOf(module);
}
