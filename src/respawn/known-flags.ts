import type { Host, Report } from '../base/context';
import { LiftoffError } from '../base/liftoff-error';
import { onDemand } from '../base/on-demand';
import type { FlagsCallback, Options } from '../base/types';
import { codeOf, messageOf } from '../base/values';

const v8flagsModule = onDemand<(callback: FlagsCallback) => void>(() => require('v8flags'));

/** Calls back with the flags that the `v8flags` option stands for. */
export function listFlags(option: Options['v8flags'], { tool, report }: Host, callback: FlagsCallback): void {
  if (typeof option === 'function') askForFlags(option.bind(tool), report, callback);
  else if (option === true) askForFlags(v8flagsModule(), report, callback);
  else process.nextTick(callback, null, option || undefined);
}

/** Asks a `v8flags` function for its flags. An unwritable cache is only a warning, since the flags come with it. */
function askForFlags(source: (callback: FlagsCallback) => void, report: Report, callback: FlagsCallback): void {
  source((cause, flags) => {
    if (!cause) return callback(null, flags);
    const error = new LiftoffError('LIFTOFF_NODE_FLAGS', messageOf(cause), { cause });
    const isFileSystemError = /^E[A-Z]+$/.test(String(codeOf(cause)));
    if (!isFileSystemError || !Array.isArray(flags)) return callback(error);
    report('warning', error);
    callback(null, flags as string[]);
  });
}
