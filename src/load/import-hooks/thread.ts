// Node's hooks thread runs this. Sources come from the main thread, which has the loaders and the module cache.
import type { MessagePort } from 'node:worker_threads';
import { runAsync } from '../../base/steps';
import * as hooks from './hooks';

export interface Registration {
  route: hooks.Route;
  port: MessagePort;
}

export interface Answer {
  url: string;
  source?: string | undefined;
  /** The properties of an error. */
  failure?: object;
}

let served: hooks.Served;

export function initialize({ route, port }: Registration): void {
  const serve = (request: hooks.Request): Promise<string | undefined> =>
    new Promise((resolve, reject) => {
      const listen = ({ url, source, failure }: Answer): void => {
        if (url !== request.url) return;
        port.off('message', listen);
        if (failure) reject(Object.assign(new Error(), failure));
        else resolve(source);
      };
      port.on('message', listen).postMessage(request);
    });
  port.setMaxListeners(0);
  served = { route, serve, requests: new Map() };
}

export function resolve(specifier: string, context: hooks.HookContext, next: hooks.Next): Promise<hooks.HookResult> {
  return runAsync(hooks.resolve(served, specifier, context, next));
}

export function load(url: string, context: hooks.HookContext, next: hooks.Next): Promise<hooks.HookResult> {
  return runAsync(hooks.load(served, url, context, next));
}
