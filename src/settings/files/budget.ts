// A few lines of `${…}` or of YAML aliases can stand for more text than the heap holds. All that a launch expands is
// counted here.
import type { Context } from '../../base/context';
import { MAX_EXPANDED, overLimit } from '../../data/limits';

/** Each `${…}` counts as this much more than it gives, since one that gives nothing still takes time. */
export const COST_OF_REFERENCE = 200;

export function countExpansion({ expanded }: Context, characters: number, file: string): void {
  expanded.characters += characters;
  if (expanded.characters <= MAX_EXPANDED) return;
  throw overLimit(file, '"${…}" and YAML aliases expand to more than 32 million characters. Use fewer of them.');
}
