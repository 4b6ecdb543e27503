// Generated histories: a monorepo, and the edits and loads that one long-lived process then sees.
import { createHash } from 'node:crypto';
import { filesOf } from './history-files';
import * as model from './history-model';
import type { Import, Repo, SourceFile } from './history-model';
import { load } from './world';

export const { DOORS } = load('./history-doors.cjs');

export interface Load {
  door: string;
  /** The config's id, and its path. */
  id: string;
  file: string;
  readsDependencies: boolean;
}

export interface ChangeStep {
  type: 'change';
  title: string;
  saved: Record<string, string>;
  removed: string[];
  /** Whether the saved files keep their time of modification. */
  keepsTime: boolean;
}

export interface LoadStep {
  type: 'load';
  /** They all start at once. */
  loads: Load[];
  /** The folder in which the tool's own modules are probed while the loads are in flight. */
  probesIn?: string;
}

export interface ProbeStep {
  type: 'probe';
  probesIn: string;
}

/** `repo` is the project as it is after the step. */
export type Step = (ChangeStep | LoadStep | ProbeStep) & { repo: Repo };

export interface History {
  repo: Repo;
  steps: Step[];
}

const CONFIGS = 4;
const HELPERS = 7;
const ROUNDS = 14;
const SCRIPT_EXTENSIONS = ['.ts', '.ts', '.mts', '.cts', '.js', '.js', '.mjs', '.cjs'];
const PAUSES = [0, 5, 20];
const MARKS = [...'abcdefghijklmnopqrstuvwxyz'];

/** Each history has dice of its own, so it is the same whichever others are made. */
function diceOf(seed: string) {
  let throws = 0;
  const below = (limit: number) => createHash('sha256').update(`${seed} ${throws++}`).digest().readUInt32LE() % limit;
  return {
    below,
    oneIn: (count: number) => below(count) === 0,
    pick: <T>(choices: T[]) => choices[below(choices.length)],
  };
}
type Dice = ReturnType<typeof diceOf>;

export function historyOf(seed: number, number: number): History {
  const dice = diceOf(`${seed} ${number}`);
  // Only a guest promises to leave the tool as it was, so every other history has no launcher.
  const isGuestsOnly = number % 2 === 0;
  const first = newRepo(dice);
  const probesIn = folderToProbe(first);
  const steps: Step[] = [];
  let repo = first;
  for (let round = 0; round < ROUNDS; round++) {
    for (let count = round === 0 ? 0 : dice.below(3); count > 0; count--) {
      steps.push(newChange(dice, repo));
      repo = steps.at(-1).repo;
    }
    for (let count = 1 + dice.below(2); count > 0; count--) {
      const loads = newLoads(dice, repo, isGuestsOnly);
      const probesMeanwhile = isGuestsOnly && dice.oneIn(6);
      steps.push({ type: 'load', loads, probesIn: probesMeanwhile ? probesIn : undefined, repo });
    }
  }
  if (!isGuestsOnly) return { repo: first, steps };
  return {
    repo: first,
    steps: [{ type: 'probe', probesIn, repo: first }, ...steps, { type: 'probe', probesIn, repo }],
  };
}

/** A TypeScript config is the likeliest to change how the files beside it load. */
function folderToProbe(repo: Repo) {
  const configs = Object.values(repo).filter(({ isConfig }) => isConfig);
  return (configs.find(model.isTypeScript) ?? configs[0]).folder;
}

function newRepo(dice: Dice) {
  const configs = Array.from({ length: CONFIGS }, (_, index) => newConfig(dice, `c${index}`));
  const helpers = Array.from({ length: HELPERS }, (_, index) => newHelper(dice, `h${index}`));
  let repo: Repo = Object.fromEntries([...configs, ...helpers].map((file) => [file.id, file]));
  const changeIfLegal = (id: string, change: Change) => {
    const next = { ...repo, [id]: { ...repo[id], ...change(dice, repo[id], repo) } };
    if (model.isLegal(next)) repo = next;
  };
  for (const { id, isConfig } of Object.values(repo)) {
    for (let tries = isConfig ? 6 : 3; tries > 0; tries--) changeIfLegal(id, addImport);
  }
  for (const id of Object.keys(repo)) if (dice.oneIn(5)) changeIfLegal(id, toggleAwait);
  return repo;
}

function newConfig(dice: Dice, id: string): SourceFile {
  const place = { folder: `apps/${id}`, name: 'hacker.config', extension: dice.pick(SCRIPT_EXTENSIONS) };
  return { id, isConfig: true, ...place, isInModulePackage: dice.oneIn(2), imports: [], mark: 'a' };
}

function newHelper(dice: Dice, id: string): SourceFile {
  const isInModulePackage = dice.oneIn(2);
  const folder = isInModulePackage ? 'shared/module' : 'shared/typeless';
  const extension = dice.pick([...SCRIPT_EXTENSIONS, '.cjs', '.json']);
  return { id, isConfig: false, folder, name: id, extension, isInModulePackage, imports: [], mark: 'a' };
}

/** Gives the fields of a file that are to change. The result need not be legal, nor differ. */
type Change = (dice: Dice, file: SourceFile, repo: Repo) => Partial<SourceFile>;

const edit: Change = (dice) => ({ mark: dice.pick(MARKS) });
const repair: Change = () => ({ fault: undefined });
const toggleAwait: Change = (dice, { pause }) => ({ pause: pause === undefined ? dice.pick(PAUSES) : undefined });
const dropImport: Change = (dice, { imports }) => ({ imports: imports.slice(1) });

const addImport: Change = (dice, file, repo) => {
  const files = Object.values(repo);
  const helpers = files.slice(files.indexOf(file) + 1).filter(({ isConfig }) => !isConfig);
  const to = helpers.length === 0 || dice.oneIn(4) ? dice.pick(model.PACKAGES) : dice.pick(helpers).id;
  if (file.imports.some((each) => each.to === to)) return {};
  const ways: Import['way'][] = ['static', 'static', 'static', 'static', 'static', 'kit', 'kit', 'dynamic'];
  return { imports: [...file.imports, { to, way: file.isConfig ? dice.pick(ways) : 'static' }] };
};

const breakFile: Change = (dice, { isConfig }) => {
  const faults: SourceFile['fault'][] = isConfig ? ['syntax', 'throw'] : ['syntax', 'throw', 'missing'];
  return { fault: dice.pick(faults) };
};

/** A second rename brings back a path that the process has known. */
const rename: Change = (dice, { id, isConfig, name }) => {
  if (isConfig || dice.oneIn(2)) return { extension: dice.pick(SCRIPT_EXTENSIONS) };
  return { name: name === id ? `${id}-moved` : id };
};

const CHANGES = [
  { verb: 'edit', change: edit },
  { verb: 'edit', change: edit },
  { verb: 'edit, in the same millisecond,', change: edit, keepsTime: true },
  { verb: 'edit, in the same millisecond,', change: edit, keepsTime: true },
  { verb: 'break', change: breakFile },
  { verb: 'break', change: breakFile },
  { verb: 'rename', change: rename },
  { verb: 'rename', change: rename },
  { verb: 'add or remove the await of', change: toggleAwait },
  { verb: 'add an import to', change: addImport },
  { verb: 'drop an import of', change: dropImport },
];
const REPAIR = { verb: 'repair', change: repair, keepsTime: false };

function newChange(dice: Dice, before: Repo): Step {
  const files = Object.values(before);
  const broken = files.filter(({ fault }) => fault);
  const inUse = files.filter(({ isConfig }) => isConfig).flatMap((config) => model.reachedFrom(before, config));
  for (;;) {
    // A fault hides every value above it, so it is soon repaired.
    const isRepair = broken.length > 0 && !dice.oneIn(3);
    const { verb, change, keepsTime = false } = isRepair ? REPAIR : dice.pick(CHANGES);
    const file = dice.pick(isRepair ? broken : inUse);
    const repo = { ...before, [file.id]: { ...file, ...change(dice, file, before) } };
    if (!model.isLegal(repo)) continue;
    const { saved, removed } = differenceOf(filesOf(before), filesOf(repo));
    if (Object.keys(saved).length + removed.length === 0) continue;
    return { type: 'change', title: `${verb} ${model.pathOf(file)}`, saved, removed, keepsTime, repo };
  }
}

function differenceOf(before: Record<string, string>, after: Record<string, string>) {
  return {
    saved: Object.fromEntries(Object.entries(after).filter(([file, text]) => before[file] !== text)),
    removed: Object.keys(before).filter((file) => !(file in after)),
  };
}

function newLoads(dice: Dice, repo: Repo, isGuestsOnly: boolean) {
  const loads: Load[] = [];
  for (let count = dice.pick([1, 1, 2, 3, 4]); count > 0; count--) {
    const next = newLoad(dice, repo, isGuestsOnly);
    if (!loads.some((other) => mayRaceInNode(repo, next, other))) loads.push(next);
  }
  return loads;
}

function newLoad(dice: Dice, repo: Repo, isGuestsOnly: boolean): Load {
  const config = dice.pick(Object.values(repo).filter(({ isConfig }) => isConfig));
  const isReload = !isGuestsOnly && dice.oneIn(4);
  const doors = Object.keys(DOORS)
    .filter((name) => Boolean(DOORS[name].isReload) === isReload)
    .filter((name) => !(DOORS[name].isSync && model.mustWait(repo, config)));
  const door = dice.pick(doors);
  // `dependencies` may be worked out when it is read, and a load must be right whether or not that has happened.
  const readsDependencies = Boolean(DOORS[door].hasDependencies) && !dice.oneIn(3);
  return { door, id: config.id, file: model.pathOf(config), readsDependencies };
}

/**
 * Node cannot require an ES module that an `import()` is linking. Two loads can take turns, but not if one of them
 * cannot wait, or if the `import()` is the config's own.
 */
function mayRaceInNode(repo: Repo, ...pair: [Load, Load]) {
  if (!pair.some(({ door, id }) => DOORS[door].isSync || model.callsImport(repo[id]))) return false;
  if (pair.every(({ door }) => DOORS[door].isSync)) return false;
  const [first, second] = pair.map(({ id }) => nodesModulesOf(repo, repo[id]));
  return first.some((name) => second.includes(name));
}

/** The JavaScript ES modules that a config leads to, packages included. */
function nodesModulesOf(repo: Repo, config: SourceFile) {
  const files = model.reachedFrom(repo, config);
  const own = files.filter((file) => model.hasModuleSyntax(file) && !model.isTypeScript(file));
  const imported = files.flatMap(({ imports }) => imports.map(({ to }) => to));
  return [...own.map(({ id }) => id), ...imported.filter((name) => name === 'esm' || name === 'dual')];
}
