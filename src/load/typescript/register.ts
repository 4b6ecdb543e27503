import path from 'node:path';
import { fileURLToPath } from 'node:url';
import * as lazy from '../../lazy';
import { LiftoffError } from '../../liftoff-error';
import { codeOf, messageOf } from '../../values';
import { extensionOf, TYPESCRIPT_EXTENSIONS } from '../built-in';
import { bridge, recordingItself, reExporting } from '../import-hooks/bridge';
import { isDeclaredModule, isModule } from '../module-kind';
import { handlers, needsImport, nodeRequire, type Handler } from '../node-require';
import { runAsCommonJs, topLevelAwaitError, type CompilingModule } from './run';

let hasOtherLoader = false;
let importsAreEnabled = false;

/** Makes `require` load TypeScript. A loader that is registered already keeps whatever it can handle. */
export function enableTypeScript(file: string, loaderName: string | undefined): void {
  // These two serve .cts and .mts from the handler for .js.
  const hooksJavaScript = /^(?:tsx$|ts-node\b)/.test(loaderName ?? '');
  for (const extension of TYPESCRIPT_EXTENSIONS) {
    if (handlers[extension]?.isBuiltIn) continue;
    const other = handlers[extension] ?? (hooksJavaScript && extension !== '.tsx' ? handlers['.js'] : undefined);
    hasOtherLoader ||= Boolean(other);
    handlers[extension] = Object.assign(handlerOver(other ?? undefined), { isBuiltIn: true as const });
  }
  handlers[path.extname(file)] ??= handlers[extensionOf(file)];
}

function handlerOver(other: Handler | undefined): Handler {
  return (module, file) => {
    if (bridge().imported.has(file)) {
      module.exports = Object.defineProperty({ ...(bridge().imported.get(file) as object) }, '__esModule', {
        value: true,
      });
    } else if (!other || file.split(path.sep).includes('node_modules') || !ranWith(other, module, file)) {
      runAsCommonJs(module as CompilingModule, file, enableTypeScriptImports);
    }
  };
}

/** Returns false if the other loader refuses the file for being an ES module, as ts-node does. */
function ranWith(other: Handler, module: NodeJS.Module, file: string): boolean {
  try {
    other(module, file);
    return true;
  } catch (error) {
    const namesFile = messageOf(error).split('\n', 1)[0]?.includes(file);
    if (codeOf(error) === 'ERR_REQUIRE_ESM' && namesFile && isDeclaredModule(file)) return false;
    // Each loader has its own error for top-level await, and tools know only Node's.
    throw usesTopLevelAwait(file) ? topLevelAwaitError(file) : error;
  }
}

function usesTopLevelAwait(file: string): boolean {
  try {
    return lazy.transpile().toCommonJs(file, false).hasTopLevelAwait;
  } catch (error) {
    // The file has syntax that only the other loader knows, so that loader's error is the one to show.
    if (error instanceof LiftoffError) return false;
    throw error;
  }
}

/** Makes `import()` load TypeScript. Apart from `require`, because before Node 22.15 it costs a thread. */
export function enableTypeScriptImports(): void {
  if (importsAreEnabled) return;
  importsAreEnabled = true;
  lazy.importHooks().installImportHooks({ hasOtherLoader }, sourceForImport);
}

/** A file of a CommonJS project is required, so that it has `__dirname` and CommonJS's rules for named imports. */
function sourceForImport(url: string): string {
  const file = fileURLToPath(url);
  if (nodeRequire.cache[file]?.loaded || !isDeclaredModule(file)) {
    try {
      return reExporting(url, nodeRequire(file));
    } catch (error) {
      if (!needsImport(error) || !isModule(file)) throw error;
    }
  }
  return lazy.transpile().toModule(file) + recordingItself(url, file);
}
