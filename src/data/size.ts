import type { Format } from '../base/built-in';
import { onDemand } from '../base/node/on-demand';

const memoryModule = onDemand<typeof import('./memory')>(() => require('./memory'));

const SMALL = 256 * 1024;

/** Refuses a text that might not fit in the heap once it is parsed. */
export function checkMemory(text: string, file: string, format: Format | 'dotenv'): void {
  if (text.length >= SMALL) memoryModule().checkLargeText(text, file, format);
}
