import Module from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as lazy from '../../lazy';
import { runSync } from '../../steps';
import { nodeRequire } from '../node-require';
import { reExporting, throwing } from './bridge';
import { load, resolve, type HookContext, type HookResult, type Next, type Scope } from './hooks';
import type { Registration, SourceMessage } from './thread';

type Hook = (request: string, context: HookContext, next: Next) => HookResult;

const bridgedFiles = new Set<string>();

/** Makes `import(file)` give what `require(file)` gives. */
export function importThroughRequire(file: string): void {
  if (bridgedFiles.has(file)) return;
  bridgedFiles.add(file);
  installImportHooks({ file }, (url) => reExporting(url, nodeRequire(fileURLToPath(url))));
}

export function installImportHooks(scope: Scope, sourceOf: (url: string) => string): void {
  const { registerHooks } = Module as { registerHooks?: (hooks: { resolve: Hook; load: Hook }) => void };
  if (registerHooks) {
    registerHooks({
      resolve: (specifier, context, next) => runSync(resolve(scope, specifier, context, next)),
      load: (url, context, next) => runSync(load(scope, sourceOf, url, context, next)),
    });
    return;
  }
  const { port1: here, port2: there } = new (lazy.workerThreads().MessageChannel)();
  here.on('message', (url: string) => {
    let source: string;
    try {
      source = sourceOf(url);
    } catch (error) {
      source = throwing(url, error);
    }
    here.postMessage({ url, source } satisfies SourceMessage);
  });
  here.unref();
  const data: Registration = { scope, port: there };
  Module.register(pathToFileURL(lazy.importHooksThreadPath()), { data, transferList: [there] });
}
