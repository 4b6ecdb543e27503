// Puts the router behind Node's `require` and `import()`. There is one set of hooks for the process, as Node's are.
import { TYPESCRIPT_EXTENSIONS } from '../../base/extensions';
import { isNodesMjsHandler, NEEDS_HOOKS_THREAD, REQUIRE_WAITS_FOR_THREAD } from '../../base/node/releases';
import { asModule, handlers, type Handler } from '../../base/node/require';
import { valuesOfFlag } from '../../base/node/runtime';
import { serveImports } from '../hooks/import-hooks';
import { followRequire } from '../imports/require-hook';
import { neighbours } from '../neighbours/require-hooks';
import { importHooks } from '../route/decide';
import { runtime } from '../runtimes/runtime';
import { sourceForImport, sourceForImportAsync } from './import';
import { handlerOver } from './require';

const ourHandlers = new Set<unknown>();
/** By extension, our handlers that stand where there was none, and the number of those who need them there. */
const added = new Map<string, Handler>();
let holderCount = 0;
let hasJavaScriptHandlers = false;
let hasImportHooks = false;

const filter = {
  extensions: TYPESCRIPT_EXTENSIONS,
  // Where `require` blocks on the hooks thread, the main thread could not answer for the JavaScript that it requires.
  scripts: REQUIRE_WAITS_FOR_THREAD ? [] : ['.js', '.mjs', '.jsx'],
  prefersRequire: false,
};

/**
 * Makes `require` load TypeScript. `loaderName` is the loader module that was just registered, if one was. Returns the
 * function by which a guest takes our keys out of `require.extensions` again. The handler for `.js` then stands in.
 */
export function hookTypeScript(loaderName?: string): () => void {
  followRequire();
  addTypeScriptHandlers(loaderName);
  // tsx has just put its own handlers on top, so ours go over those once more.
  hasJavaScriptHandlers &&= loaderName !== 'tsx';
  hookJavaScript();
  // A thread is started only once it may be needed, and never where it would run a `node -r` preload a second time.
  if (!NEEDS_HOOKS_THREAD) hookImports();
  else if (valuesOfFlag(['--require', '-r']).length === 0) importHooks.open = hookImports;
  holderCount++;
  return () => {
    holderCount--;
    for (const [extension, handler] of holderCount === 0 ? added : []) {
      if (handlers[extension] === handler) delete handlers[extension];
    }
  };
}

/** A loader that is registered already keeps whatever it can handle. */
function addTypeScriptHandlers(loaderName: string | undefined): void {
  // tsx and ts-node serve .cts and .mts from the handler for .js.
  const hooksJavaScript = loaderName === 'tsx' || loaderName?.startsWith('ts-node');
  for (const extension of TYPESCRIPT_EXTENSIONS.filter((each) => !ourHandlers.has(handlers[each]))) {
    const previous = handlers[extension] ?? (hooksJavaScript && extension !== '.tsx' ? handlers['.js'] : undefined);
    if (previous && !previous.isBuiltIn) neighbours.set(extension, loaderName === 'tsx' ? 'tsx' : 'other');
    const over = (): Handler =>
      Object.assign(handlerOver(extension, previous ?? undefined), { isBuiltIn: true } as const);
    if (!previous && !added.has(extension)) added.set(extension, over());
    handlers[extension] = previous ? over() : added.get(extension);
    // nyc wraps what is assigned, so this reads it back.
    ourHandlers.add(handlers[extension]);
  }
  filter.prefersRequire = neighbours.size > 0;
}

export function hookJavaScript(): void {
  if (hasJavaScriptHandlers) return;
  hasJavaScriptHandlers = true;
  handlers['.js'] = handlerOver('.js', handlers['.js'] ?? runtime.runAsJavaScript);
  if (handlers['.mjs'])
    handlers['.mjs'] = handlerOver('.mjs', isNodesMjsHandler(handlers['.mjs']) ? asModule : handlers['.mjs']);
}

export function hookImports(): void {
  if (hasImportHooks || !runtime.isHookable) return;
  hasImportHooks = true;
  serveImports(filter, sourceForImport, sourceForImportAsync);
}
