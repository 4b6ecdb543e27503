import type { Host, Report } from '../base/context';
import { LiftoffError } from '../base/liftoff-error';
import { onDemand } from '../base/node/on-demand';
import { activeFlags, IS_NODE, isPermitted } from '../base/node/runtime';
import type { FlagsCallback, Options } from '../base/types/options';
import { codeOf, messageOf } from '../base/values';
import { everyFlag } from './manuals';

const v8flagsModule = onDemand<(callback: FlagsCallback) => void>(() => import('v8flags'));

/** Calls back with the flags that the `v8flags` option stands for. */
export function listFlags(option: Options['v8flags'], { tool, report }: Host, callback: FlagsCallback): void {
  if (typeof option === 'function') askForFlags(option.bind(tool), report, callback);
  else if (option === true && IS_NODE) askForFlags(v8flagsModule(), report, callback);
  else process.nextTick(callback, null, Array.isArray(option) ? option : undefined);
}

/** Asks a `v8flags` function for its flags. An unwritable cache is only a warning. */
function askForFlags(source: (callback: FlagsCallback) => void, report: Report, callback: FlagsCallback): void {
  // There can be no respawn, and the v8flags package would crash trying to start node.
  if (!isPermitted('child')) return process.nextTick(callback, null, activeFlags());
  const answer: FlagsCallback = (cause, flags) => {
    if (!cause) return callback(null, flags);
    const error = new LiftoffError('LIFTOFF_NODE_FLAGS', messageOf(cause), { cause });
    const isAboutCache = /^E[A-Z]+$|^ERR_ACCESS_DENIED$/.test(String(codeOf(cause)));
    if (!isAboutCache || !Array.isArray(flags)) return callback(error);
    report('warning', error);
    callback(null, flags as string[]);
  };
  try {
    source(answer);
  } catch (error) {
    // The permission model throws where the file system would call back.
    if (codeOf(error) !== 'ERR_ACCESS_DENIED') throw error;
    answer(error, everyFlag());
  }
}
