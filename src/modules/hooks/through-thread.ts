import Module from 'node:module';
import { dataUrlOf, newNumber } from '../../base/node/generated';
import { REQUIRE_WAITS_FOR_THREAD } from '../../base/node/releases';
import { codeOf, messageOf } from '../../base/values';
import { isPathRequest } from '../../discover/packages';
import { throwing } from './facade';
import type { HookedImport, Filter, Served } from './import-rules';
import type { Answer, Registration } from './thread';

/** The build sets this to the text of thread.ts. As a file, it could be lost to a bundler or taken by another loader. */
declare const THREAD_SOURCE: string;

export function installThroughThread(filter: Filter, serve: Served['serve']): void {
  // Taken only here, so that a Node that needs no thread does not load it.
  const { MessageChannel } = process.getBuiltinModule('node:worker_threads');
  const { port1: here, port2: there } = new MessageChannel();
  here
    .on('message', (request: HookedImport) => void answerTo(request, serve).then((answer) => here.postMessage(answer)))
    .unref();
  const data: Registration = { filter, port: there, blockingCall: numberBlockingCalls() };
  // Each filter needs an instance of its own, and so a URL of its own.
  const instance = `//${newNumber()}`;
  // Without a name, each frame of a stack would show the whole URL.
  const source = [THREAD_SOURCE, instance, '//# sourceURL=liftoff-ts-hooks'].join('\n');
  Module.register(dataUrlOf(source), { data, transferList: [there] });
}

/**
 * `register` blocks this thread while the hooks thread imports the new hooks, and so may `require` of an ES module: see
 * `REQUIRE_WAITS_FOR_THREAD`. This numbers those calls, so that the hooks thread can tell when it must not ask us.
 */
function numberBlockingCalls(): Int32Array {
  const blockingCall = new Int32Array(new SharedArrayBuffer(4));
  let count = 0;
  const number = (owner: object, name: string): void => {
    const original = Reflect.get(owner, name) as (...args: unknown[]) => unknown;
    Reflect.set(owner, name, function (this: unknown, ...args: unknown[]) {
      const outer = Atomics.exchange(blockingCall, 0, ++count);
      try {
        return original.apply(this, args);
      } finally {
        Atomics.store(blockingCall, 0, outer);
      }
    });
  };
  number(Module, 'register');
  if (REQUIRE_WAITS_FOR_THREAD) number(Module.prototype, '_compile');
  Module.syncBuiltinESMExports();
  return blockingCall;
}

async function answerTo(request: HookedImport, serve: Served['serve']): Promise<Answer> {
  const { url, specifier } = request;
  try {
    return { url, source: await serve(request) };
  } catch (error) {
    // An `import { name }` would fail on the facade's lack of that name first. A tool imports by an absolute path.
    const isFromTool = specifier.startsWith('file:') || (isPathRequest(specifier) && !specifier.startsWith('.'));
    if (isFromTool) return { url, source: throwing(error) };
    const { name, stack } = Object(error) as Partial<Error>;
    return { url, failure: { name, stack, message: messageOf(error), code: codeOf(error) } };
  }
}
