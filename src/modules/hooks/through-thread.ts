import Module from 'node:module';
import { dataUrlOf, newNumber } from '../../base/node/generated';
import { codeOf, messageOf } from '../../base/values';
import { isPathRequest } from '../../discover/packages';
import { throwing } from './facade';
import type { Request, Route, Served } from './import-rules';
import type { Answer, Registration } from './thread';

/** The build sets this to the text of thread.ts. As a file, it could be lost to a bundler or taken by another loader. */
declare const THREAD_SOURCE: string;

export function installThroughThread(route: Route, serve: Served['serve']): void {
  // Taken only here, so that a Node that needs no thread does not load it.
  const { MessageChannel } = process.getBuiltinModule('node:worker_threads');
  const { port1: here, port2: there } = new MessageChannel();
  here
    .on('message', (request: Request) => void answerTo(request, serve).then((answer) => here.postMessage(answer)))
    .unref();
  const data: Registration = { route, port: there, isRegistering: flagRegistering() };
  // Each route needs an instance of its own, and so a URL of its own.
  const instance = `//${newNumber()}`;
  // Without a name, each frame of a stack would show the whole URL.
  const source = [THREAD_SOURCE, instance, '//# sourceURL=liftoff-ts-hooks'].join('\n');
  Module.register(dataUrlOf(source), { data, transferList: [there] });
}

/** `register` blocks this thread while the hooks thread imports the new hooks, so that thread must not ask us then. */
function flagRegistering(): Int32Array {
  const flag = new Int32Array(new SharedArrayBuffer(4));
  const register = Module.register.bind(Module);
  Reflect.set(Module, 'register', (...args: Parameters<typeof register>) => {
    Atomics.store(flag, 0, 1);
    try {
      register(...args);
    } finally {
      Atomics.store(flag, 0, 0);
    }
  });
  Module.syncBuiltinESMExports();
  return flag;
}

async function answerTo(request: Request, serve: Served['serve']): Promise<Answer> {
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
