import type { Report } from '../context';
import { LiftoffError } from '../liftoff-error';
import type { FlagsCallback } from '../types';
import { codeOf, messageOf } from '../values';

/** Asks a `v8flags` function for its flags. An unwritable cache is only a warning, since the flags come with it. */
export function askForFlags(source: (callback: FlagsCallback) => void, report: Report, callback: FlagsCallback): void {
  source((cause, flags) => {
    if (!cause) return callback(null, flags);
    const error = new LiftoffError('LIFTOFF_NODE_FLAGS', messageOf(cause), { cause });
    const isFileSystemError = /^E[A-Z]+$/.test(String(codeOf(cause)));
    if (!isFileSystemError || !Array.isArray(flags)) return callback(error);
    report('warning', error);
    callback(null, flags as string[]);
  });
}
