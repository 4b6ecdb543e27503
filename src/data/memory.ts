// Running out of heap aborts the process with no word of the file, so a file that might do that is refused first.
import { valuesOfFlag } from '../base/node/runtime';
import { overLimit } from './limits';

/**
 * The peak cost in bytes, from parsing to its place in the settings, of each character and of each mark that can start a
 * table, a key or an item. Each format's is a little above what its worst shape of file took.
 */
export interface Cost {
  character: number;
  marks: Record<string, number>;
}

const SMALL = 256 * 1024;

export function checkMemory(text: string, file: string, { character, marks }: Cost): void {
  if (text.length < SMALL) return;
  let needed = text.length * character;
  for (const [mark, cost] of Object.entries(marks)) {
    for (let at = text.indexOf(mark); at !== -1; at = text.indexOf(mark, at + 1)) needed += cost;
  }
  if (needed <= freeHeap()) return;
  const megabytes = Math.ceil(needed / 2 ** 20);
  throw overLimit(
    file,
    `reading it may take ${megabytes} MB, which is more than this process has left. Keep bulk data in another file, or raise --max-old-space-size.`,
  );
}

/** The limit that V8 reports includes its space for young objects, which holds nothing for long. */
function freeHeap(): number {
  const { heap_size_limit: limit, used_heap_size: used } = process.getBuiltinModule('node:v8').getHeapStatistics();
  const chosen = Number(valuesOfFlag(['--max-old-space-size', '--max_old_space_size']).at(-1)) * 2 ** 20;
  return Math.min(limit, chosen || limit * 0.75) - used;
}
