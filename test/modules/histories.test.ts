// One process loads configs again and again while they are edited, and must be as right as a new process would be.
// SEED and HISTORIES give other histories, or more. HISTORY runs only the one with that number.
import path from 'node:path';
import { expect, test } from 'vitest';
import { historyOf, type History, type Load, type Step } from '../support/histories';
import { filesOf, PACKAGE_FILES } from '../support/history-files';
import { fails, pathOf, reachedFrom, valueOf, type Repo } from '../support/history-model';
import { reportOf, type Fault } from '../support/history-report';
import { RunCounter } from '../support/history-runs';
import { link, node, project, read, ROOT, seeded } from '../support/world';

const { seed, numRuns } = seeded(60);
const SEED = Number(process.env.SEED ?? seed);
const ALL = Array.from({ length: Number(process.env.HISTORIES ?? numRuns) }, (_, number) => number);
const NUMBERS = process.env.HISTORY ? [Number(process.env.HISTORY)] : ALL;
const TOOL_FILES = ['history-tool.cjs', 'history-doors.cjs', 'history-probe.cjs'];
/**
 * These releases may report a module's error as an unhandled rejection too, though it was caught. Node 20 does when
 * `import()` leads to CommonJS that throws, and 22.12 when `require` of an ES module does.
 */
const REJECTS_TWICE = /^v(20|22\.12)\./.test(process.version);

/** Takes the steps in a new process. Gives a record of each step that ended, and how the process did. */
function play({ repo, steps }: History) {
  const cwd = project({ ...PACKAGE_FILES, ...filesOf(repo) });
  const tool = project({
    ...Object.fromEntries(TOOL_FILES.map((name) => [name, read(ROOT, 'test/support', name)])),
    'node_modules/liftoff-ts': link(ROOT),
    'steps.json': steps,
    'record.jsonl': '',
  });
  const ending = node([path.join(tool, 'history-tool.cjs')], { cwd, timeout: 30_000, killSignal: 'SIGKILL' });
  const lines = read(tool, 'record.jsonl').split('\n').filter(Boolean);
  return { records: lines.map((line) => JSON.parse(line)), ending };
}

function valueFaults(repo: Repo, { id, file, door }: Load, { value, error }) {
  const expected = fails(repo, repo[id]) ? undefined : valueOf(repo, repo[id]);
  if (value === expected) return [];
  return [`${file} (${door}) should give ${expected ?? 'an error'}, but gave ${value ?? `the error: ${error}`}`];
}

function dependencyFaults(repo: Repo, { id, file, door, readsDependencies }: Load, { error, dependencies }) {
  if (!readsDependencies || error !== undefined || fails(repo, repo[id])) return [];
  const expected = reachedFrom(repo, repo[id]).slice(1).map(pathOf).sort();
  if (String(dependencies) === String(expected)) return [];
  return [`${file} (${door}) should list [${expected}], but listed [${dependencies}]`];
}

function rejectionFaults(step: Step, rejections: string[] = []) {
  const hasFailure = step.type === 'load' && step.loads.some(({ id }) => fails(step.repo, step.repo[id]));
  if (hasFailure && REJECTS_TWICE) return [];
  return rejections.map((error) => `an unhandled rejection: ${error}`);
}

function toolFaults(before, now = {}) {
  const changed = Object.keys(now).filter((name) => now[name] !== before[name]);
  return changed.map((name) => `${name} was "${before[name]}", and is "${now[name]}"`);
}

function faultsOf(history: History) {
  const { steps } = history;
  const { records, ending } = play(history);
  const counter = new RunCounter();
  const faults: Fault[] = [];
  for (const [at, { outcomes, runs, probe, rejections }] of records.entries()) {
    const step = steps[at];
    const add = (kind: Fault['kind'], texts: string[]) => faults.push(...texts.map((text) => ({ at, kind, text })));
    for (const [index, load] of (step.type === 'load' ? step.loads : []).entries()) {
      add('value', valueFaults(step.repo, load, outcomes[index]));
      add('dependencies', dependencyFaults(step.repo, load, outcomes[index]));
    }
    add('runs', counter.faultsOf(step, runs));
    add('process', rejectionFaults(step, rejections));
    if (steps[0].type === 'probe') add('tool', toolFaults(records[0].probe, probe));
  }
  if (records.length < steps.length || ending.status !== 0) {
    const text = `the process crashed or hung (${ending.signal ?? `status ${ending.status}`})\n${ending.stderr}`;
    faults.push({ at: Math.min(records.length, steps.length - 1), kind: 'process', text });
  }
  return faults;
}

/** The expected values come from a model. This holds it to a real new process, for each load of one step. */
function modelFaults({ steps }: History, at: number): Fault[] {
  const step = steps[at];
  if (step.type !== 'load') return [];
  return step.loads
    .flatMap((load) => faultsOf({ repo: step.repo, steps: [{ ...step, loads: [load], probesIn: undefined }] }))
    .map(({ text }) => ({ at, kind: 'model', text: `even in a new process, ${text}` }));
}

test.each(NUMBERS)('history %i gives fresh values, runs each version once and leaves the tool alone', (number) => {
  const history = historyOf(SEED, number);
  const faults = faultsOf(history);
  // Where a value is wrong, the first question is whether the model is.
  const firstWrongValue = faults.find(({ kind }) => kind === 'value');
  const lastLoad = history.steps.findLastIndex(({ type }) => type === 'load');
  faults.push(...modelFaults(history, firstWrongValue?.at ?? lastLoad));
  if (faults.length === 0) return;
  const command = `SEED=${SEED} HISTORY=${number} npx vitest run test/modules/histories.test.ts`;
  expect.fail(`${reportOf(history, faults)}\n\nTo run it again: ${command}`);
});
