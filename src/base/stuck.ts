// A promise that nothing will settle keeps no process alive, so Node would exit with status 0 and no word.
// test/load/stuck.test.ts has the cases.
import { LiftoffError } from './liftoff-error';

/** How to give up on each promise that is awaited, oldest first. There is one for the process, like its event loop. */
const awaited: (() => void)[] = [];

/** The promise, but rejected if the process has nothing left to do before it settles. `subject` is what gave it. */
export function unlessStuck<T>(promise: PromiseLike<T>, subject: string, path?: string): Promise<T> {
  const message = `${subject} never finished. It waits for a promise that nothing is left to settle.`;
  let giveUp = (): void => undefined;
  const guarded = new Promise<T>((resolve, reject) => {
    giveUp = () => reject(new LiftoffError('LIFTOFF_CONFIG_LOAD', message, { path }));
    promise.then(resolve, reject);
  });
  if (awaited.push(giveUp) === 1) process.on('beforeExit', giveUpOnNewest);
  return guarded.finally(() => {
    awaited.splice(awaited.indexOf(giveUp), 1);
    if (awaited.length === 0) process.off('beforeExit', giveUpOnNewest);
  });
}

/** The older ones may only be waiting for it. Another turn of the event loop makes Node tell us if they are stuck too. */
function giveUpOnNewest(): void {
  setImmediate(() => awaited.at(-1)?.());
}
