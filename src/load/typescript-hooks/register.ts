import fs from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { extensionOf, isTypeScript, TYPESCRIPT_EXTENSIONS } from '../../base/built-in';
import type { LiftoffError } from '../../base/liftoff-error';
import { hasLoaderFlag } from '../../base/node/flags';
import { compileInto, nodeImport } from '../../base/node/loading';
import { handlers, IS_SANDBOXED, type Handler } from '../../base/node/require';
import { isFile, statOf } from '../../discover/folders';
import { importIndexFor, needsHooksThread, serveImports } from '../hooks/import-hooks';
import { asNodeNamesIt } from '../../discover/module-kind';
import { indexesIn } from '../../typescript/resolving/candidates';
import { compiledOf } from '../../typescript/compiled';
import { rereadTsconfigs } from '../../typescript/tsconfig/find';
import { sourceForImport } from './for-import';
import { requireTypeScript } from './for-require';
import { forgetLookups, isModuleByName } from '../../typescript/lookups';
import { needsCompiling, takeFromNode } from '../../typescript/resolving/helpers';
import { forgetUnfinished, importFrom, linkedModule } from '../../typescript/linking/link';
import { importerFor } from '../../typescript/linking/host';
import { takeOverInSandbox } from '../../typescript/linking/sandbox';
import { requireThroughHooks, requireWith } from './other-loaders';
import { adjustRequireResolution } from '../../typescript/resolving/require';
import { claim, claimConfig, claimMainConfig, isHelper, isInPackages, isLeftToNode } from '../../typescript/territory';

export { requireInSandbox } from '../../typescript/linking/sandbox';

const ownHandlers = new Set<unknown>();
const warned = new WeakMap<object, Set<string>>();
// Where `require` waits for the hooks thread, that thread must not ask this one about JavaScript that may be required.
const mayDeadlock = 'registerHooks' in Module && needsHooksThread();
const importRoute = {
  extensions: TYPESCRIPT_EXTENSIONS,
  scripts: mayDeadlock ? [] : ['.js', '.mjs', '.jsx'],
  prefersRequire: false,
};
let hasHelperHandler = false;
let importsAreEnabled = false;

interface Occasion {
  /** The loader module that was just registered, if one was. */
  loaderName: string | undefined;
  /** Each owner hears each warning once. */
  owner: object;
  warn(warning: LiftoffError): void;
}

/** Makes `require` load TypeScript. A loader that is registered already keeps whatever it can handle. */
export function enableTypeScript(config: string, occasion: Occasion): void {
  if (IS_SANDBOXED) takeOverInSandbox(requireTypeScript);
  else if (ownHandlers.size === 0) adjustRequireResolution();
  const isTsx = occasion.loaderName === 'tsx';
  // These two serve .cts and .mts from the handler for .js.
  const hooksJavaScript = isTsx || occasion.loaderName?.startsWith('ts-node');
  for (const extension of TYPESCRIPT_EXTENSIONS) {
    if (ownHandlers.has(handlers[extension])) continue;
    const previous = handlers[extension] ?? (hooksJavaScript && extension !== '.tsx' ? handlers['.js'] : undefined);
    importRoute.prefersRequire ||= Boolean(previous && !previous.isBuiltIn);
    handlers[extension] = Object.assign(handlerOver(previous ?? undefined, isTsx), { isBuiltIn: true as const });
    ownHandlers.add(handlers[extension]);
  }
  for (const extension of ['.js', '.mjs']) {
    const previous = handlers[extension];
    if (!previous || (hasHelperHandler && !isTsx)) continue;
    handlers[extension] = helperHandlerOver(previous, isTsx);
  }
  hasHelperHandler = true;
  handlers[path.extname(config)] ??= handlers[extensionOf(config)];
  claimConfig(asNodeNamesIt(indexOf(config) ?? config));
  // JavaScript under the config may import() TypeScript.
  if (!IS_SANDBOXED && !needsHooksThread()) hookImports();
  rereadTsconfigs((warning) => warnOnce(occasion, warning));
  forgetUnfinished();
}

/** tsx's require hook would turn an ES module into CommonJS, and so into a second instance with other rules. */
function handlerOver(previous: Handler | undefined, isTsx: boolean): Handler {
  return (module, file) => {
    const isKeptFromTsx = isTsx && isModuleByName(file);
    const other = previous?.isBuiltIn || isKeptFromTsx ? undefined : previous;
    if (linkedModule(file)) return requireTypeScript(module, file);
    if (other && !isInPackages(file) && requireWith(other, module, file)) return;
    if (!other && !isKeptFromTsx && isLeftToNode(file)) return (previous ?? handlers['.js'])?.(module, file);
    if (other || !requireThroughHooks(module, file)) requireTypeScript(module, file);
  };
}

/** Takes the JavaScript under a config that Node could not load. A file of any unknown extension comes here too. */
function helperHandlerOver(previous: Handler, isTsx: boolean): Handler {
  return (module, file) => {
    const isJavaScript = !isTypeScript(file);
    const isKeptFromTsx = isTsx && ['.js', '.mjs'].includes(extensionOf(file)) && isModuleByName(file);
    if (isKeptFromTsx) claim(file);
    if (isJavaScript && isHelper(file) && needsCompiling(file, file)) return requireTypeScript(module, file);
    return isKeptFromTsx ? compileInto(module, fs.readFileSync(file, 'utf8'), file, 'module') : previous(module, file);
  };
}

function warnOnce(occasion: Occasion, warning: LiftoffError): void {
  const said = warned.get(occasion.owner) ?? new Set();
  warned.set(occasion.owner, said);
  if (said.has(warning.message)) return;
  said.add(warning.message);
  occasion.warn(warning);
}

function indexOf(config: string): string | undefined {
  return statOf(config)?.isDirectory() ? indexesIn(config).find(isFile) : undefined;
}

/** Makes Node's `import()` load TypeScript. Apart from `require`, because on many a Node it costs a thread. */
export function enableTypeScriptImports(config: string): void {
  hookImports();
  const index = indexOf(config);
  claimMainConfig(asNodeNamesIt(index ?? config));
  if (index) importIndexFor(config, asNodeNamesIt(index));
}

function hookImports(): void {
  if (importsAreEnabled) return;
  importsAreEnabled = true;
  serveImports(importRoute, sourceForImport);
}

/** Imports a file. With no other loader to ask first, that needs no hooks. */
export async function importTypeScript(file: string): Promise<unknown> {
  if (IS_SANDBOXED || (!importRoute.prefersRequire && !hasLoaderFlag())) return importFrom(importerFor(file), file);
  hookImports();
  return nodeImport(pathToFileURL(file).href);
}

/** Imports a JavaScript ES module through our linker, and `files` with it, although Node has those already. */
export async function importPastNode(file: string, files: ReadonlySet<string>): Promise<unknown> {
  takeFromNode(files);
  forgetLookups();
  forgetUnfinished();
  return importFrom(importerFor(file), file);
}

export function isEsModule(file: string): boolean {
  return compiledOf(file).format === 'module';
}
