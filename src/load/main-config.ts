import Module from 'node:module';
import type { FoundFile } from '../discover/config-files';
import { realPathOf } from '../discover/folders';
import * as lazy from '../lazy';
import { extensionOf, isTypeScript } from './built-in';
import { isData, parserFor } from './data-kind';
import { entryFor, isTransform } from './extensions';
import type { Host } from './loaders';

/** Makes the tool's own `require(file)` work. Returns false if no loader could be had. */
export function makeRequirable(host: Host, found: FoundFile, cwd: string): boolean {
  const { path: file, extensions } = found;
  const advice =
    (entryFor(file, extensions) ?? isTypeScript(file)) ? lazy.loaders().registerLoader(host, found, cwd) : '';
  if (isData(file, extensions)) lazy.requireHooks().addDataFile(host.tool, file, parserFor(file, extensions));
  return !advice;
}

/** Makes the tool's own `require(file)` and `import(file)` work. */
export function makeLoadable(host: Host, file: string, cwd: string): void {
  const { extensions } = host.tool;
  if (!makeRequirable(host, { path: file, extensions }, cwd)) return;
  const loaders = entryFor(file, extensions)?.loaders ?? [];
  const isCustom = loaders.some(isTransform) || parserFor(file, extensions) !== undefined;
  if (!isCustom && isTypeScript(file)) return lazy.typescript().enableTypeScriptImports(file);
  if (!isCustom && /\.[cm]?js$/.test(file)) return;
  // Before Node 22.15 an import hook costs a thread: too much to spend on JSON for a CommonJS tool, which requires it.
  if (!isCustom && extensionOf(file) === '.json' && !('registerHooks' in Module) && require.main) return;
  lazy.importHooks().importThroughRequire(realPathOf(file));
}
