import fs from 'node:fs';
import { LiftoffError } from '../base/liftoff-error';
import { onDemand } from '../base/node/on-demand';
import type { Decoded } from './encoding';
import { checkSize } from './limits';

const encodingModule = onDemand(() => import('./encoding'));

export function readDecoded(file: string): Decoded {
  const stats = fs.statSync(file);
  // A pipe or a device has no size to check, and may never end.
  if (!stats.isFile()) throw new LiftoffError('LIFTOFF_CONFIG_LOAD', `${file} is not a regular file.`, { path: file });
  checkSize(file, stats.size);
  const text = fs.readFileSync(file, 'utf8');
  const isPlainUtf8 = !text.includes('\0') && !text.includes('\uFFFD') && !text.startsWith('\uFEFF');
  return isPlainUtf8
    ? { text, encoding: 'UTF-8', hasByteOrderMark: false }
    : encodingModule().decode(fs.readFileSync(file), file);
}

export function withUnixLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** A file's text, whatever its encoding and line ends. */
export function readText(file: string): string {
  return withUnixLineEnds(readDecoded(file).text);
}
