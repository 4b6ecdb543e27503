import { distance } from 'fastest-levenshtein';

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');
const letters = (name: string): string => [...name].sort().join('');

/** The candidate that a mistyped name most likely means, if any is close. */
export function nearest(name: string, candidates: readonly string[]): string | undefined {
  const typed = plain(name);
  let best: string | undefined;
  let limit = Math.min(3, Math.max(1, Math.round(typed.length / 3))) + 1;
  for (const candidate of candidates) {
    const known = plain(candidate);
    if (Math.abs(known.length - typed.length) >= limit) continue;
    const edits = distance(typed, known);
    // Two swapped letters are one slip of the fingers, though they are two edits.
    const slips = edits === 2 && letters(typed) === letters(known) ? 1 : edits;
    if (slips < limit && slips < known.length) [best, limit] = [candidate, slips];
  }
  return best;
}
