import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** A script that times `body`, which calls `done(result)`. `setup` is the tool's own start, and is not timed. */
export function timedScript({ setup = '', body, weighsHeap }) {
  const print = (more) =>
    `console.log(JSON.stringify({ ms, megabytes: process.resourceUsage().maxRSS / 1024, result${more} }));`;
  // The target of a WeakRef lives to the end of the current job, so collect in the next.
  const printWithHeap = `setImmediate(() => { gc(); ${print(', heap: process.memoryUsage().heapUsed')} });`;
  return `${setup}
const done = (result) => {
  const ms = Number(process.hrtime.bigint() - started) / 1e6;
  ${weighsHeap ? printWithHeap : print('')}
};
const started = process.hrtime.bigint();
${body}`;
}

export function start({ node, script, nodeArgs = [], args = [], cwd, env, before, expected }, timeout) {
  before?.();
  const started = performance.now();
  const child = spawnSync(node, [...nodeArgs, script, ...args], { cwd, env, encoding: 'utf8', timeout });
  const whole = performance.now() - started;
  return { ...child, whole, isRight: child.status === 0 && child.stdout.includes(expected) };
}

function runOnce(contender) {
  const { label, expected, isWholeProcess } = contender;
  const { isRight, stdout, stderr, whole } = start(contender);
  if (!isRight) throw new Error(`${label} did not give ${expected}:\n${stdout}${stderr}`);
  const reported = stdout.startsWith('{') ? JSON.parse(stdout) : {};
  return { ms: isWholeProcess ? whole : reported.ms, whole, megabytes: reported.megabytes, heap: reported.heap };
}

/** Runs the contenders in turn, so that a busy moment slows all of them, and returns each one's medians and times. */
export function measure(contenders, rounds) {
  contenders.forEach(runOnce);
  const samples = Array.from({ length: rounds }, () => contenders.map(runOnce));
  return contenders.map(({ label }, index) => {
    const medianOf = (key) => median(samples.map((round) => round[index][key]));
    return {
      label,
      ms: medianOf('ms'),
      whole: medianOf('whole'),
      megabytes: medianOf('megabytes'),
      heap: medianOf('heap'),
      times: samples.map((round) => round[index].ms),
    };
  });
}

export function writeFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
}
