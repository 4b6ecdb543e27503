// A row has two cells for its timing, and two for its process.
import { isClearlySlower } from './against.mjs';

export const emptyRow = (label, note = '') => ({ label, timing: ['', note], process: ['', ''] });

const verdict = (target, isMissed) => ` (target ${target}${isMissed ? ', MISSED' : ''})`;

/** A contender's time, and how many times ours that is. */
export function contenderRow({ label, target, isBaseline, isWholeProcess, checkout }, result, ours, hasTargets) {
  const row = {
    ...emptyRow(label),
    process: [result.whole.toFixed(0), isWholeProcess ? '' : result.megabytes.toFixed(0)],
  };
  if (isBaseline) return row;
  const ratio = result.ms / ours.ms;
  const hasTarget = hasTargets && target !== undefined;
  const isMissed = hasTarget && ratio < target;
  let comparison = result === ours ? '' : ratio.toFixed(2);
  if (hasTarget) comparison += verdict(target, isMissed);
  if (checkout && isClearlySlower(ours, result)) comparison += ' (WE ARE SLOWER)';
  return { ...row, timing: [result.ms.toFixed(1), comparison], isMissed };
}

/** A figure with an upper limit. `figure` is given the contenders' medians, in their order. */
export function limitRow({ label, figure, atMost }, results, hasTargets) {
  const value = figure(...results);
  const isMissed = hasTargets && (value > atMost || Number.isNaN(value));
  const shown = value.toFixed(2) + (hasTargets ? verdict(`at most ${atMost}`, isMissed) : '');
  return { ...emptyRow(label, shown), isMissed };
}
