// Running out of heap aborts the process with no word of the file, so a file that might do that is refused first.
import type { Format } from '../base/built-in';
import { valuesOfFlag } from '../base/node/flags';
import { overLimit } from './limits';

/**
 * The peak cost in bytes, from parsing to folding into settings, of each character and of each mark that can start a
 * table, a key or an item. They are a little above what the worst shapes of file took, and a test holds them.
 */
const IN_BRACKETS = { '{': 700, '[': 300, ',': 60 };
const COSTS: Record<Format | 'dotenv', { character: number; marks: Record<string, number> }> = {
  json: { character: 6, marks: { ...IN_BRACKETS, ':': 350 } },
  json5: { character: 50, marks: { ...IN_BRACKETS, ':': 350 } },
  yaml: { character: 12, marks: { ...IN_BRACKETS, ',': 200, ':': 500, ':\n': 600, '- ': 700 } },
  toml: { character: 12, marks: { ...IN_BRACKETS, '[': 700, '=': 450, '.': 500 } },
  ini: { character: 16, marks: { '[': 700, '\n': 600, '.': 500 } },
  dotenv: { character: 4, marks: { '\n': 170 } },
};

export function checkLargeText(text: string, file: string, format: Format | 'dotenv'): void {
  const { character, marks } = COSTS[format];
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
