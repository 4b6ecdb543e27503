// A history that went wrong, for a person to read.
import type { History, Step } from './histories';
import { filesOf } from './history-files';

export interface Fault {
  /** The step's index. */
  at: number;
  kind: 'value' | 'runs' | 'dependencies' | 'tool' | 'process' | 'model';
  text: string;
}

/** Shows the files, and the steps until each kind of fault has come once. Later ones often only follow from those. */
export function reportOf({ repo, steps }: History, faults: Fault[]) {
  const firsts = faults.filter((fault) => fault === faults.find(({ kind }) => kind === fault.kind));
  const last = Math.max(...firsts.map(({ at }) => at));
  const shownSteps = steps.slice(0, last + 1).flatMap((step, index) => {
    const marks = faults.filter(({ at }) => at === index).map(({ kind, text }) => indented(`!! ${kind}: ${text}`));
    return [`${index}. ${describe(step)}`, ...marks];
  });
  return [
    ...firsts.map(({ at, kind, text }) => `[${kind}] step ${at}: ${text}`),
    '\nThe files at the start:',
    ...shownFiles(filesOf(repo)),
    '\nThe steps:',
    ...shownSteps,
  ].join('\n');
}

function describe(step: Step) {
  if (step.type === 'probe') return `probe the tool's own modules in ${step.probesIn}`;
  if (step.type === 'change') {
    const removals = step.removed.map((file) => indented(`${file} is removed`));
    return [step.title, ...removals, ...shownFiles(step.saved)].join('\n');
  }
  const actions = step.loads.map(({ file, door }) => `load ${file} (${door})`);
  if (step.probesIn) actions.push(`probe the tool's own modules in ${step.probesIn}`);
  return actions.length === 1 ? actions[0] : ['at once:', ...actions.map(indented)].join('\n');
}

function shownFiles(files: Record<string, string>) {
  return Object.entries(files).map(([file, text]) => {
    return indented(text.includes('\n') ? `${file}:\n${indented(text)}` : `${file}: ${text}`);
  });
}

function indented(text: string) {
  return text.replace(/^/gm, '    ');
}
