// Opens the doors: puts the router behind Node's `require` and `import()`.
import path from 'node:path';
import type { Host } from '../../base/context';
import { extensionOf, TYPESCRIPT_EXTENSIONS } from '../../base/extensions';
import { NEEDS_HOOKS_THREAD, REQUIRE_WAITS_FOR_THREAD } from '../../base/node/releases';
import { handlers, IS_SANDBOXED } from '../../base/node/require';
import { valuesOfFlag } from '../../base/node/runtime';
import { isFile, statOf } from '../../discover/folders';
import { asNodeNamesIt } from '../../discover/module-kind';
import { forgetLookups } from '../../base/remembered';
import { indexesIn } from '../resolve/candidates';
import { loads, type ConfigRun } from '../graph/table';
import { isToolsOwn } from '../graph/ownership';
import { followRequire } from '../imports/record';
import { importIndexFor, serveImports } from '../hooks/import-hooks';
import { sourceForImport, sourceForImportAsync } from './import';
import { handlerOver } from './require';

/** What has been installed. There is one for the process, since Node's hooks are the whole process's. */
const installed = {
  handlers: new Set<unknown>(),
  hasJavaScriptHandlers: false,
  hasImportHooks: false,
  hookOptions: {
    extensions: TYPESCRIPT_EXTENSIONS,
    // Where `require` blocks on the hooks thread, asking the main thread about JavaScript would deadlock.
    scripts: REQUIRE_WAITS_FOR_THREAD ? [] : ['.js', '.mjs', '.jsx'],
    prefersRequire: false,
  },
};

/** Makes `require` load TypeScript. `loaderName` is the loader module that was just registered, if one was. */
export function enableTypeScript(host: Host, given: string, loaderName: string | undefined): void {
  followRequire();
  addTypeScriptHandlers(loaderName);
  addJavaScriptHandlers(loaderName === 'tsx');
  handlers[path.extname(given)] ??= handlers[extensionOf(given)];
  const file = asNodeNamesIt(indexOf(given) ?? given);
  const config: ConfigRun = { ...loads.configs.get(file), file, host, expectImports };
  loads.configs.set(file, config);
  loads.rowOf(file).config = config;
  // JavaScript under the config may import() TypeScript.
  if (!NEEDS_HOOKS_THREAD) hookImports();
  forgetLookups();
  loads.forgetFailures();
}

/** The thread is spared where only the tool is imported, and where it would run a `node -r` preload a second time. */
function expectImports(file: string): void {
  if (!installed.hasImportHooks && !isToolsOwn(file) && valuesOfFlag(['--require', '-r']).length === 0) hookImports();
}

/** A loader that is registered already keeps whatever it can handle. */
function addTypeScriptHandlers(loaderName: string | undefined): void {
  // These two serve .cts and .mts from the handler for .js.
  const hooksJavaScript = loaderName === 'tsx' || loaderName?.startsWith('ts-node');
  for (const extension of TYPESCRIPT_EXTENSIONS) {
    if (installed.handlers.has(handlers[extension])) continue;
    const previous = handlers[extension] ?? (hooksJavaScript && extension !== '.tsx' ? handlers['.js'] : undefined);
    if (previous && !previous.isBuiltIn) loads.loaders.set(extension, loaderName === 'tsx' ? 'tsx' : 'other');
    installed.hookOptions.prefersRequire = loads.loaders.size > 0;
    handlers[extension] = Object.assign(handlerOver(extension, previous ?? undefined, false), {
      isBuiltIn: true,
    } as const);
    // nyc wraps what is assigned, so this reads it back.
    installed.handlers.add(handlers[extension]);
  }
}

/** tsx has just put its own handlers on top, so ours go over those once more. */
export function addJavaScriptHandlers(isTsx = false): void {
  if (installed.hasJavaScriptHandlers && !isTsx) return;
  installed.hasJavaScriptHandlers = true;
  for (const extension of ['.js', '.mjs']) {
    const previous = handlers[extension] ?? undefined;
    if (previous || extension === '.js') handlers[extension] = handlerOver(extension, previous, isTsx);
  }
}

function indexOf(config: string): string | undefined {
  return statOf(config)?.isDirectory() ? indexesIn(config).find(isFile) : undefined;
}

/** Makes Node's `import()` load a main config. It is a step of its own, since older releases need a thread for it. */
export function enableTypeScriptImports(given: string): void {
  hookImports();
  const index = indexOf(given);
  const config = loads.configs.get(asNodeNamesIt(index ?? given));
  if (config) config.isMain = true;
  if (index) importIndexFor(given, asNodeNamesIt(index));
}

export function hookImports(): void {
  if (installed.hasImportHooks || IS_SANDBOXED) return;
  installed.hasImportHooks = true;
  serveImports(installed.hookOptions, sourceForImport, sourceForImportAsync);
}
