// Node's hooks thread runs this. Sources come from the main thread, which has the loaders and the module cache.
import type { MessagePort } from 'node:worker_threads';
import { muteTypelessWarning } from '../../base/node/typeless-warning';
import { runAsync } from '../../base/steps';
import * as hooks from './import-rules';

export interface Registration {
  route: hooks.Route;
  port: MessagePort;
  /** Is 1 while the main thread is blocked in `module.register`. */
  isRegistering: Int32Array;
}

export interface Answer {
  url: string;
  source?: string | undefined;
  /** The properties of an error. */
  failure?: object;
}

/** A `load` follows its `resolve` at once, or never. */
const UNTIL_LOAD_MS = 2000;

let served: hooks.Served;

/**
 * While we wait for the main thread, the config may block on this one, as `import.meta.resolve` does. Node polls for
 * such requests only while this event loop turns, and may stop for good if the loop ran dry just before a `load`.
 */
function keepTurning(): () => void {
  const timer = setInterval(() => undefined, 1);
  return () => clearInterval(timer);
}

export function initialize({ route, port, isRegistering }: Registration): void {
  const serve = (request: hooks.Request): Promise<string | undefined> =>
    new Promise((resolve, reject) => {
      if (Atomics.load(isRegistering, 0)) return resolve(undefined);
      const release = keepTurning();
      const listen = ({ url, source, failure }: Answer): void => {
        if (url !== request.url) return;
        release();
        port.off('message', listen);
        if (failure) reject(Object.assign(new Error(), failure));
        else resolve(source);
      };
      port.on('message', listen).postMessage(request);
    });
  port.setMaxListeners(0);
  muteTypelessWarning();
  served = { route, serve, requests: new Map() };
}

export async function resolve(
  specifier: string,
  context: hooks.HookContext,
  next: hooks.Next,
): Promise<hooks.HookResult> {
  const result = await runAsync(hooks.resolve(served, specifier, context, next));
  if (served.requests.has(result.url ?? '')) setTimeout(keepTurning(), UNTIL_LOAD_MS);
  return result;
}

export function load(url: string, context: hooks.HookContext, next: hooks.Next): Promise<hooks.HookResult> {
  return runAsync(hooks.load(served, url, context, next));
}
