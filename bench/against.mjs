// Another build of this package as one more contender, so that a slower release shows.
import fs from 'node:fs';
import path from 'node:path';
import { start } from './measure.mjs';

const TRIAL_SECONDS = 30;

export function builtCheckout(folder) {
  const checkout = path.resolve(folder);
  if (fs.existsSync(path.join(checkout, 'dist/index.js'))) return checkout;
  throw new Error(`--against needs a built checkout, but ${checkout} has no dist/index.js. Run there: npm install`);
}

/** The scenario's first contender, on the other build. */
export function otherBuildIn({ contenders: [ours] }, checkout) {
  return { ...ours, label: `build ${path.basename(checkout)}`, checkout };
}

/** Tries the other build once. It may lack a function or have a fault that is mended since, which is no miss of ours. */
export function reasonToSkip(contender) {
  const { isRight, error, stderr } = start(contender, TRIAL_SECONDS * 1000);
  if (isRight) return undefined;
  if (error?.code === 'ETIMEDOUT') return `it takes over ${TRIAL_SECONDS} s`;
  const missing = /(\w+) is not a function/.exec(stderr);
  if (missing) return `it has no ${missing[1]}`;
  return /^\w*Error\b.*/m.exec(stderr)?.[0] ?? 'it gives a wrong result';
}

/** Two medians differ by chance too, so the other build must also win three rounds in four. */
export function isClearlySlower(ours, other) {
  const lostRounds = ours.times.filter((ms, round) => ms > other.times[round]).length;
  return ours.ms > other.ms * 1.05 && lostRounds >= ours.times.length * 0.75;
}
