// Node's hooks thread runs this. Sources come from the main thread, which has the loaders and the module cache.
import type { MessagePort } from 'node:worker_threads';
import { muteTypelessWarning } from '../../base/node/typeless-warning';
import { runAsync } from '../../base/steps';
import * as hooks from './import-rules';

export interface Registration {
  filter: hooks.Filter;
  port: MessagePort;
  /** The number of the call in which the main thread may be blocked on this one, or 0. */
  blockingCall: Int32Array;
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
let blockingCall: Int32Array;
/** By URL, the call during which it was resolved. */
const resolvedDuring = new Map<string, number>();

/** An `import()` needs the main thread between `resolve` and `load`, so only a blocking call can span both. */
function isBlockedOn(url: string): boolean {
  const call = Atomics.load(blockingCall, 0);
  return call !== 0 && call === resolvedDuring.get(url);
}

/**
 * While we wait for the main thread, the config may block on this one, as `import.meta.resolve` does. Node polls for
 * such requests only while this event loop turns, and may stop for good if the loop ran dry just before a `load`.
 */
function keepTurning(): () => void {
  const timer = setInterval(() => undefined, 1);
  return () => clearInterval(timer);
}

export function initialize({ filter, port, ...registration }: Registration): void {
  ({ blockingCall } = registration);
  const serve = (request: hooks.HookedImport): Promise<string | undefined> =>
    new Promise((resolve, reject) => {
      if (isBlockedOn(request.url)) return resolve(undefined);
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
  served = { filter, serve, requests: new Map() };
}

export async function resolve(
  specifier: string,
  context: hooks.HookContext,
  next: hooks.Next,
): Promise<hooks.HookResult> {
  const result = await runAsync(hooks.resolve(served, specifier, context, next));
  const { url = '' } = result;
  if (!served.requests.has(url)) return result;
  resolvedDuring.set(url, Atomics.load(blockingCall, 0));
  setTimeout(keepTurning(), UNTIL_LOAD_MS);
  return result;
}

export function load(url: string, context: hooks.HookContext, next: hooks.Next): Promise<hooks.HookResult> {
  return runAsync(hooks.load(served, url, context, next));
}
