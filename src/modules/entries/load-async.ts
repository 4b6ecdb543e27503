// The scripts that `require` cannot run. It refuses an ES module with top-level await before any of it has run.
import { isOursToLoad, isTypeScript } from '../../base/extensions';
import { newNumber } from '../../base/node/generated';
import { onDemand } from '../../base/node/on-demand';
import { needsImport, nodeImport } from '../../base/node/require';
import { IS_NODE } from '../../base/node/runtime';
import { unlessStuck } from '../../base/stuck';
import { linkedModuleOf, type Load } from '../graph/table';
import { arrivalOf, CAN_PROBE, isNativeModule, linkInNode, readinessOf, urlOf } from '../native/probe';

const doorModule = onDemand(() => import('./load-compiled'));

/** Lets any `import()` that is under way finish linking what a script needs, which `require` cannot wait for. */
export async function finishLinking(load: Load): Promise<void> {
  const mayBeOurs = isOursToLoad(load.file) || load.isUnderTypeScript || load.config?.freshFrom !== undefined;
  if (IS_NODE && mayBeOurs) await doorModule().finishLinking(load);
  else if (isNativeModule(load, 'require')) await linkInNode(load);
}

/** Whether an error is a refusal of this very file. The same code may come from a `require` in code that has run. */
export function isRefusalOf(load: Load, error: unknown): boolean {
  if (!needsImport(error)) return false;
  if (linkedModuleOf(load)) return doorModule().waitsInLinker(load);
  return !load.failure && isNativeModule(load, 'require') && readinessOf(load) !== 'ready';
}

export function importFile(load: Load): Promise<unknown> {
  const importing = linkedModuleOf(load) ? doorModule().importLinked(load) : importNatively(load);
  return unlessStuck(importing, load.file, load.file);
}

async function importNatively(load: Load): Promise<unknown> {
  if (!CAN_PROBE) return nodeImport(urlOf(load) + (load.isStaleInNode ? `?reload=${newNumber()}` : ''));
  let namespace: unknown;
  await nodeImport(arrivalOf(urlOf(load), undefined, (all) => (namespace = all)));
  return namespace;
}

/** Bun and Deno keep an ES module for ever and have no linker of ours, so only a new URL runs it again. */
export function isKeptByRuntime(load: Load): boolean {
  return load.isStaleInNode === true && !isTypeScript(load.file) && isNativeModule(load, 'require');
}
