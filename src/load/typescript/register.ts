import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { extensionOf, TYPESCRIPT_EXTENSIONS } from '../../base/built-in';
import type { LiftoffError } from '../../base/liftoff-error';
import { hasLoaderFlag } from '../../base/node-flags';
import { nodeImport } from '../../base/node-loading';
import { handlers, IS_SANDBOXED, type Handler } from '../../base/node-require';
import { isFile, realPathOf, statOf } from '../../discover/folders';
import { importIndexFor, serveImports } from '../import-hooks/install';
import { indexesIn } from './candidates';
import { compiledOf } from './compiled';
import { rereadTsconfigs } from './find-tsconfig';
import { sourceForImport } from './for-import';
import { requireTypeScript } from './for-require';
import { forgetUnfinished, importFrom, linkedModule } from './modules/link';
import { importerFor } from './modules/run';
import { takeOverInSandbox } from './modules/sandbox';
import { requireThroughHooks, requireWith } from './other-loaders';
import { adjustRequireResolution } from './require-resolution';
import { claimConfig, isInPackages, isLeftToNode } from './territory';

export { requireInSandbox } from './modules/sandbox';

const ownHandlers = new Set<unknown>();
const warned = new WeakMap<object, Set<string>>();
let hasOtherLoader = false;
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
  // These two serve .cts and .mts from the handler for .js.
  const hooksJavaScript = /^(?:tsx$|ts-node\b)/.test(occasion.loaderName ?? '');
  for (const extension of TYPESCRIPT_EXTENSIONS) {
    if (ownHandlers.has(handlers[extension])) continue;
    const previous = handlers[extension] ?? (hooksJavaScript && extension !== '.tsx' ? handlers['.js'] : undefined);
    hasOtherLoader ||= Boolean(previous && !previous.isBuiltIn);
    handlers[extension] = Object.assign(handlerOver(previous ?? undefined), { isBuiltIn: true as const });
    ownHandlers.add(handlers[extension]);
  }
  handlers[path.extname(config)] ??= handlers[extensionOf(config)];
  claimConfig(realPathOf(indexOf(config) ?? config));
  rereadTsconfigs((warning) => warnOnce(occasion, warning));
  forgetUnfinished();
}

function handlerOver(previous: Handler | undefined): Handler {
  const other = previous?.isBuiltIn ? undefined : previous;
  return (module, file) => {
    if (linkedModule(file)) return requireTypeScript(module, file);
    if (other && !isInPackages(file) && requireWith(other, module, file)) return;
    if (!other && isLeftToNode(file, module.parent?.filename)) return (previous ?? handlers['.js'])?.(module, file);
    if (other || !requireThroughHooks(module, file)) requireTypeScript(module, file);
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
  if (!importsAreEnabled)
    serveImports({ extensions: TYPESCRIPT_EXTENSIONS, prefersRequire: hasOtherLoader }, sourceForImport);
  importsAreEnabled = true;
  const index = indexOf(config);
  if (index) importIndexFor(config, realPathOf(index));
}

/** Imports a file. With no other loader to ask first, that needs no hooks. */
export async function importTypeScript(file: string): Promise<unknown> {
  if (IS_SANDBOXED || (!hasOtherLoader && !hasLoaderFlag())) return importFrom(importerFor(file), file);
  enableTypeScriptImports(file);
  return nodeImport(pathToFileURL(file).href);
}

export function isEsModule(file: string): boolean {
  return compiledOf(file).format === 'module';
}
