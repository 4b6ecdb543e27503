import type { Host } from '../base/context';
import { entryFor, extensionOf, isTypeScript } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import { HAS_SYNC_HOOKS } from '../base/node/releases';
import { nodeRequire } from '../base/node/require';
import type { FoundFile } from '../discover/config-files';
import { asNodeNamesIt } from '../discover/module-kind';
import { runtime } from '../modules/runtimes/runtime';
import { isData, isTransform, parserFor } from './data-kind';
import { importThroughRequire } from '../modules/hooks/import-hooks';
import { addDataFile } from './hooks/require-hooks';
import { registerLoader } from './loaders';

const adoptModule = onDemand(() => import('../modules/entries/adopt'));

/** Makes the tool's own `require(file)` work. Returns false if no loader could be had. */
export function makeRequirable(host: Host, found: FoundFile, cwd: string): boolean {
  const { path: file, extensions } = found;
  const advice = (entryFor(file, extensions) ?? isTypeScript(file)) ? registerLoader(host, found, cwd) : '';
  if (isData(found)) addDataFile(host.tool, file, parserFor(file, extensions));
  return !advice;
}

/** Makes the tool's own `require(file)` and `import(file)` work. */
export function makeLoadable(host: Host, file: string, cwd: string): void {
  const { extensions } = host.tool;
  if (!makeRequirable(host, { path: file, extensions }, cwd)) return;
  if (!runtime.isHookable) return;
  const loaders = entryFor(file, extensions)?.loaders ?? [];
  const isCustom = loaders.some(isTransform) || parserFor(file, extensions) !== undefined;
  if (!isCustom && isTypeScript(file)) return adoptModule().adoptMainConfig(file);
  if (!isCustom && /\.[cm]?js$/.test(file)) return;
  if (!isCustom && isSparedAThread(file)) return;
  importThroughRequire(asNodeNamesIt(file));
}

/** Without `registerHooks` an import hook costs a thread: too much to spend on JSON for a CommonJS tool, which requires it. */
function isSparedAThread(file: string): boolean {
  return extensionOf(file) === '.json' && !HAS_SYNC_HOOKS && nodeRequire.main !== undefined;
}
