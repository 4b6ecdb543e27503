// Puts the built-in TypeScript loader behind Node's `require` and `import()`.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Host } from '../../base/context';
import { extensionOf, TYPESCRIPT_EXTENSIONS } from '../../base/extensions';
import { NEEDS_HOOKS_THREAD, REQUIRE_WAITS_FOR_THREAD } from '../../base/node/releases';
import { handlers, hasLoaderFlag, IS_SANDBOXED, nodeImport } from '../../base/node/require';
import { isFile, statOf } from '../../discover/folders';
import { asNodeNamesIt } from '../../discover/module-kind';
import { compiledOf } from '../../typescript/compiled';
import { importerFor } from '../../typescript/linking/host';
import { importFrom } from '../../typescript/linking/link';
import { registry } from '../../typescript/linking/registry';
import { forgetLookups } from '../../typescript/lookups';
import { ownership, type Warn } from '../../typescript/ownership';
import { indexesIn } from '../../typescript/resolving/candidates';
import { adjustRequireResolution } from '../../typescript/resolving/require';
import { importIndexFor, serveImports } from '../hooks/import-hooks';
import { sourceForImport } from './for-import';
import { requireTypeScript } from './for-require';
import { helperHandlerOver, typeScriptHandlerOver } from './handlers';

export { importedBy, pathsFor } from '../../typescript/imported-files';
export { requireInSandbox } from '../../typescript/linking/sandbox';

/** What has been installed. There is one for the process, since Node's hooks are the whole process's. */
const installed = {
  handlers: new Set<unknown>(),
  hasHelperHandlers: false,
  hasImportHooks: false,
  route: {
    extensions: TYPESCRIPT_EXTENSIONS,
    // A thread that `require` waits for must not ask this one about JavaScript that may be required.
    scripts: REQUIRE_WAITS_FOR_THREAD ? [] : ['.js', '.mjs', '.jsx'],
    prefersRequire: false,
  },
  /** By launcher, the warnings that it has had. */
  warnings: new WeakMap<object, Set<string>>(),
};

/** Makes `require` load TypeScript. `loaderName` is the loader module that was just registered, if one was. */
export function enableTypeScript(host: Host, config: string, loaderName: string | undefined): void {
  const isFirst = installed.handlers.size === 0;
  if (IS_SANDBOXED) registry.sandboxHandler = requireTypeScript;
  else if (isFirst) adjustRequireResolution();
  addTypeScriptHandlers(loaderName);
  addHelperHandlers(loaderName === 'tsx');
  handlers[path.extname(config)] ??= handlers[extensionOf(config)];
  ownership.addConfig(asNodeNamesIt(indexOf(config) ?? config), warnerFor(host));
  // JavaScript under the config may import() TypeScript.
  if (!IS_SANDBOXED && !NEEDS_HOOKS_THREAD) hookImports();
  startAfresh();
}

/** A loader that is registered already keeps whatever it can handle. */
function addTypeScriptHandlers(loaderName: string | undefined): void {
  // These two serve .cts and .mts from the handler for .js.
  const hooksJavaScript = loaderName === 'tsx' || loaderName?.startsWith('ts-node');
  for (const extension of TYPESCRIPT_EXTENSIONS) {
    if (installed.handlers.has(handlers[extension])) continue;
    const previous = handlers[extension] ?? (hooksJavaScript && extension !== '.tsx' ? handlers['.js'] : undefined);
    installed.route.prefersRequire ||= Boolean(previous && !previous.isBuiltIn);
    handlers[extension] = typeScriptHandlerOver(previous ?? undefined, loaderName === 'tsx');
    // nyc wraps what is assigned, so this reads it back.
    installed.handlers.add(handlers[extension]);
  }
}

/** tsx has just put its own handlers on top, so ours go over those once more. */
function addHelperHandlers(isTsx: boolean): void {
  if (installed.hasHelperHandlers && !isTsx) return;
  installed.hasHelperHandlers = true;
  for (const extension of ['.js', '.mjs']) {
    const previous = handlers[extension];
    if (previous) handlers[extension] = helperHandlerOver(previous, isTsx);
  }
}

function startAfresh(): void {
  forgetLookups();
  registry.forgetUnfinished();
}

/** Each launcher hears each warning once. */
function warnerFor({ tool, report }: Host): Warn {
  const said = installed.warnings.get(tool) ?? new Set();
  installed.warnings.set(tool, said);
  return (warning) => {
    if (said.has(warning.message)) return;
    said.add(warning.message);
    report('warning', warning);
  };
}

function indexOf(config: string): string | undefined {
  return statOf(config)?.isDirectory() ? indexesIn(config).find(isFile) : undefined;
}

/** Makes Node's `import()` load a main config. Apart from `require`, because on many a Node it costs a thread. */
export function enableTypeScriptImports(config: string): void {
  hookImports();
  const index = indexOf(config);
  ownership.addMainConfig(asNodeNamesIt(index ?? config));
  if (index) importIndexFor(config, asNodeNamesIt(index));
}

function hookImports(): void {
  if (installed.hasImportHooks) return;
  installed.hasImportHooks = true;
  serveImports(installed.route, sourceForImport);
}

/** Imports a file. With no other loader to ask first, that needs no hooks. */
export async function importTypeScript(file: string): Promise<unknown> {
  const hasOtherLoader = installed.route.prefersRequire || hasLoaderFlag();
  if (IS_SANDBOXED || !hasOtherLoader) return importFrom(importerFor(file), file);
  hookImports();
  return nodeImport(pathToFileURL(file).href);
}

/** From now on our linker runs these JavaScript ES modules for `require`, since Node would remember their failure. */
export function takeFromNode(files: readonly string[]): void {
  addHelperHandlers(false);
  for (const file of files) ownership.claim(file);
  ownership.takeFromNode(files);
  startAfresh();
}

/** Imports a JavaScript ES module through our linker, and `files` with it, although Node has those already. */
export async function importPastNode(file: string, files: ReadonlySet<string>): Promise<unknown> {
  ownership.takeFromNode(files);
  startAfresh();
  return importFrom(importerFor(file), file);
}

export function isEsModule(file: string): boolean {
  return compiledOf(file).format === 'module';
}
