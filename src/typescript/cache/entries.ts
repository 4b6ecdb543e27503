// The compiler's output, kept between launches. There is one entry for each file, so an edit replaces its entry.
import type { Compiled, Input } from '../types';
import { readEntry, writeEntry } from './folder';

/** The build sets this from the versions of this package and of TypeScript, and from the compiler's own source. */
declare const COMPILER_ID: string;

/** `'stale'` means that the file has been compiled before, but not as it is now. */
export function readCache(file: string, input: Input): Compiled | 'stale' | undefined {
  const text = readEntry(slotOf(file, input))?.toString();
  if (text === undefined) return undefined;
  const head = headOf(file, input);
  if (text.slice(0, head.length) !== head) return 'stale';
  return JSON.parse(text.slice(head.length)) as Compiled;
}

export function writeCache(file: string, input: Input, compiled: Compiled): void {
  writeEntry(slotOf(file, input), () => Buffer.from(headOf(file, input) + JSON.stringify(compiled)));
}

function slotOf(file: string, { format }: Input): string {
  return `${file}\n${format}`;
}

/** The whole input, as text. Comparing it is exact, and quicker than loading node:crypto to hash it. */
function headOf(file: string, input: Input): string {
  return `${COMPILER_ID}\n${JSON.stringify([file, input])}\n`;
}
