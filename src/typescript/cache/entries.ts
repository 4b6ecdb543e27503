// The compiler's output, kept between launches. There is one entry for each file, so an edit replaces its entry.
import type { Compiled, Input } from '../types';
import { readEntry, writeEntry } from './folder';

/** The build sets this from the versions of this package and of TypeScript, and from the compiler's own source. */
declare const COMPILER_ID: string;

/** `'stale'` means that the file has been compiled before, but not as it is now. */
export function readCache(file: string, input: Input): Compiled | 'stale' | undefined {
  const entry = readEntry(slotOf(file, input));
  if (!entry) return undefined;
  const head = headOf(file, input);
  const start = Buffer.byteLength(head);
  if (entry.toString('utf8', 0, start) !== head) return 'stale';
  const end = entry.indexOf('\n', start);
  const compiled = JSON.parse(entry.toString('utf8', start, end)) as Compiled;
  compiled.code = entry.toString('utf8', end + 1);
  return compiled;
}

export function writeCache(file: string, input: Input, { code, ...facts }: Compiled): void {
  writeEntry(slotOf(file, input), () => Buffer.from(`${headOf(file, input)}${JSON.stringify(facts)}\n${code}`));
}

function slotOf(file: string, { format }: Input): string {
  return `${file}\n${format}`;
}

/** The whole input, as text. Comparing it is exact, and quicker than loading node:crypto to hash it. */
function headOf(file: string, { text, ...options }: Input): string {
  return `${COMPILER_ID} ${JSON.stringify([file, options, text.length])}\n${text}`;
}
