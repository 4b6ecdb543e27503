import fs from 'node:fs';
import { pause } from '../base/pause';
import { codeOf } from '../base/values';
import { decode } from './encoding';
import { MAX_BYTES, overLimit } from './limits';
import { withUnixLineEnds } from './text';

/** Long enough to approve a password manager's prompt. */
const TIMEOUT_SECONDS = 10;

/** The text that a program writes to a named pipe. A plain read would wait for ever if none does. */
export function readPipe(file: string): string {
  const descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  try {
    return withUnixLineEnds(decode(readToEnd(descriptor, file), file).text);
  } finally {
    fs.closeSync(descriptor);
  }
}

function readToEnd(descriptor: number, file: string): Buffer {
  const deadline = Date.now() + TIMEOUT_SECONDS * 1000;
  const buffer = Buffer.allocUnsafe(MAX_BYTES + 1);
  let length = 0;
  let hasHadWriter = false;
  while (Date.now() < deadline) {
    const count = readSome(descriptor, buffer.subarray(length));
    // Zero means that nobody has it open for writing: either not yet, or no more.
    if (count === 0 && hasHadWriter) return buffer.subarray(0, length);
    hasHadWriter ||= count !== 0;
    length += count ?? 0;
    if (length > MAX_BYTES) throw overLimit(file, 'the pipe gave more than the limit of 16 MB.');
    if (!count) pause(2);
  }
  const what = hasHadWriter ? 'its writer did not finish' : 'nothing wrote to it';
  throw new Error(
    `It is a named pipe, and ${what} within ${TIMEOUT_SECONDS} seconds. Start or unlock the program that provides it.`,
  );
}

/** Nothing, if the writer is there and has not written yet. */
function readSome(descriptor: number, into: Buffer): number | undefined {
  try {
    return fs.readSync(descriptor, into);
  } catch (error) {
    if (codeOf(error) === 'EAGAIN') return undefined;
    throw error;
  }
}
