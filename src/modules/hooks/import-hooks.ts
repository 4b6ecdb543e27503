import { fileURLToPath, pathToFileURL } from 'node:url';
import { debuglog } from 'node:util';
import { NEEDS_HOOKS_THREAD, registerHooks } from '../../base/node/releases';
import { nodeRequire } from '../../base/node/require';
import { isPermitted } from '../../base/node/runtime';
import { runSync } from '../../base/steps';
import { codeOf } from '../../base/values';
import { reExporting } from './facade';
import {
  load,
  resolve,
  type HookContext,
  type HookResult,
  type Next,
  type HookedImport,
  type Filter,
  type Served,
} from './import-rules';
import { installThroughThread } from './through-thread';

type Hook = (request: string, context: HookContext, next: Next) => HookResult;

/** There is one for the process, since a hook cannot be taken back. */
const servedFiles = new Set<string>();

/** Makes `import(file)` give what `require(file)` gives. */
export function importThroughRequire(file: string): void {
  if (servedFiles.has(file)) return;
  servedFiles.add(file);
  serveImports({ url: pathToFileURL(file).href }, ({ url }) => reExporting(nodeRequire(fileURLToPath(url))));
}

/** Makes `import(folder)` mean the folder's index, as `require` has it. */
export function importIndexFor(folder: string, index: string): void {
  if (servedFiles.has(folder)) return;
  servedFiles.add(folder);
  serveImports({ url: pathToFileURL(index).href, aliases: [folder, pathToFileURL(folder).href] }, () => undefined);
}

/** `--conditions` may add either word, but Node's own comes first. */
function isForRequire({ conditions = [] }: HookContext): boolean {
  return [...conditions].find((name) => name === 'import' || name === 'require') === 'require';
}

/** A hooks thread can wait for its answer, and so takes it from `serveAsync`. */
export function serveImports(filter: Filter, serve: Served['serve'], serveAsync = serve): void {
  const served = { filter, serve, requests: new Map<string, HookedImport>() };
  // `registerHooks` also sees every `require`, which has an entry of its own.
  const forImports =
    (rule: typeof load): Hook =>
    (request, context, next) =>
      isForRequire(context) ? (next(request, context) as HookResult) : runSync(rule(served, request, context, next));
  try {
    if (NEEDS_HOOKS_THREAD) {
      if (isPermitted('worker')) installThroughThread(filter, serveAsync);
      return;
    }
    registerHooks({
      resolve: forImports(resolve),
      load: forImports(load),
    });
  } catch (error) {
    // Node's complaint about our arguments is our own fault. Anything else is a refusal, with no one code: from the
    // permission model, from a sandbox such as jest's, or from a `node -r` preload that fails in the hooks thread.
    // The test is "where %s refuses import hooks, require still loads a config".
    if (String(codeOf(error)).startsWith('ERR_INVALID_')) throw error;
    // Most tools `require` their config, which needs no hooks, so the launch goes on.
    debuglog('liftoff')('import() cannot be hooked: %s', error);
  }
}
