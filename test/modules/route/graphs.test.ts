// Generated module graphs, run twice: as source through us, and as tsc's output by Node alone.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compiledBy, COMPILES } from '../../support/compiles';
import * as mixed from '../../support/mixed-graphs';
import { HAS_SOUND_SYNC_HOOKS } from '../../support/releases';
import { loadEach, WAYS } from '../../support/ways';
import { node, printedBy, project, ROOT, script, seeded } from '../../support/world';

const GRAPHS = 60;
const EXPORTS = {
  const: (name, value) => `export const ${name}: string = ${value}, ${name}Twin = 1;`,
  pattern: (name, value) => `export const { a: [${name}] } = { a: [${value}] };`,
  list: (name, value) =>
    `const ${name}Local = ${value};\ntype ${name}Type = 1;\nexport { ${name}Local as ${name}, type ${name}Type };`,
  function: (name, value) => `export function ${name}(): string { return ${value}; }`,
  class: (name, value) => `export class ${name} { static value = ${value}; }`,
  enum: (name, value) => `export enum ${name} { value = ${value} }`,
  namespace: (name, value) => `export namespace ${name} { export const value = ${value}; }`,
};
const DEFAULTS = [
  '',
  "export default 'default';",
  "export default function () { return 'hoisted'; }",
  "export default class { static value = 'class'; }",
];
const EDGES = ['named', 'default', 'namespace', 'bare', 'star', 'reexport', 'starAs', 'bump'];

const graph = fc.array(
  fc.record({
    extension: fc.constantFrom('ts', 'ts', 'mts', 'cts', 'mjs'),
    form: fc.constantFrom(...Object.keys(EXPORTS)),
    fallback: fc.constantFrom(...DEFAULTS),
    awaits: fc.constantFrom(false, false, false, true),
    edges: fc.array(fc.record({ kind: fc.constantFrom(...EDGES), to: fc.nat(20) }), { minLength: 1, maxLength: 3 }),
  }),
  { minLength: 2, maxLength: 6 },
);

/** Drops what Node itself refuses: CommonJS may not reach a top-level await, nor be in a cycle with an ES module. */
function legal(modules, mayAwait) {
  const isCommonJs = (index) => modules[index].extension === 'cts';
  return modules.map((module, from) => ({
    ...module,
    awaits: module.awaits && mayAwait && !isCommonJs(from),
    edges: module.edges
      .map((edge) => ({ ...edge, to: edge.to % modules.length }))
      .filter(({ to }) => to !== from && (!isCommonJs(from) || isCommonJs(to))),
  }));
}

const nameOf = ({ extension }, index) => `m${index}.${extension}`;
const outputOf = (name) => name.replace(/ts$/, 'js');

function sourceOf(modules, index, id) {
  const { extension, form, fallback, awaits, edges } = modules[index];
  const reads = [];
  const imports = edges.map(({ kind, to }, edge) => {
    const from = `'./${outputOf(nameOf(modules[to], to))}'`;
    const local = `i${edge}`;
    if (kind === 'bare' || (kind === 'default' && !modules[to].fallback)) return `import ${from};`;
    if (kind === 'star') return `export * from ${from};`;
    if (kind === 'reexport') return `export { v${to} as r${index}_${edge} } from ${from};`;
    if (kind === 'starAs') return `export * as n${index}_${edge} from ${from};`;
    // Node copies CommonJS's values once. We keep them live, so those are not compared.
    if (kind === 'bump' && (modules[to].extension !== 'cts' || extension === 'cts')) {
      reads.push(`(${local}Bump(), ${local})`);
      return `import { count${to} as ${local}, bump${to} as ${local}Bump } from ${from};`;
    }
    reads.push(kind === 'namespace' ? `${local}.v${to}` : local);
    return `import ${{ default: local, namespace: `* as ${local}` }[kind] ?? `{ v${to} as ${local} }`} from ${from};`;
  });
  const note = (text) => `globalThis.note(${id}, ${text});`;
  return [
    ...imports,
    note(`'start ${index}'`),
    ...reads.map((read) => note(`globalThis.shown(() => ${read})`)),
    awaits ? `await new Promise((done) => setTimeout(done));` : '',
    extension === 'mjs' ? `export const v${index} = 'v${index}';` : EXPORTS[form](`v${index}`, `'v${index}'`),
    `export let count${index} = 0;\nexport function bump${index}() { count${index}++; }`,
    fallback,
    note(`'end ${index}'`),
  ].join('\n');
}

const HELPERS = `
  const notes = {};
  globalThis.note = (id, text) => (notes[id] ??= []).push(text);
  globalThis.notesOf = (id) => notes[id];
  globalThis.shown = (read) => {
    try {
      const value = read();
      if (typeof value === 'function') return value.value ?? value();
      return typeof value === 'object' ? Object.keys(value).sort().join() : String(value);
    } catch (error) {
      return error.name;
    }
  };`;

function filesOf(graphs) {
  const files = { 'package.json': { type: 'module' } };
  for (const [id, modules] of graphs.entries()) {
    for (const [index, module] of modules.entries())
      files[`g${id}/${nameOf(module, index)}`] = sourceOf(modules, index, id);
    files[`g${id}/c.mts`] = `import * as all from './${outputOf(nameOf(modules[0], 0))}';
      const names = Object.keys(all).filter((name) => !['__esModule', 'module.exports'].includes(name) && !name.startsWith('count'));
      export default [globalThis.notesOf(${id}), names];`;
  }
  return files;
}

function oracle(files, count) {
  const compilerOptions = { module: 'nodenext', target: 'es2022', noCheck: true, types: [] };
  const cwd = project({ ...files, 'tsconfig.json': { compilerOptions } });
  expect(node([`${ROOT}/node_modules/typescript/bin/tsc`], { cwd }).stdout).toBe('');
  fs.writeFileSync(
    path.join(cwd, 'run.mjs'),
    `${HELPERS}
    const values = [];
    for (let id = 0; id < ${count}; id++) values.push((await import('./g' + id + '/c.mjs')).default);
    console.log(JSON.stringify(values));`,
  );
  return printedBy(['run.mjs'], { cwd });
}

test.each(WAYS.flatMap((way) => COMPILES.map((compile) => [way, compile])))(
  'under %s, by the %s compile, a graph does what its compiled form does in Node',
  (way, compile) => {
    const graphs = fc.sample(graph, seeded(GRAPHS)).map((modules) => legal(modules, way !== 'require'));
    const files = filesOf(graphs);
    const cwd = project(compiledBy(compile, files));
    const outcomes = loadEach(
      way,
      graphs.map((_, id) => `${cwd}/g${id}/c.mts`),
      { before: HELPERS },
    );
    for (const [id, expected] of oracle(files, graphs.length).entries()) {
      const sources = Object.entries(files).filter(([name]) => name.startsWith(`g${id}/`));
      expect(outcomes[id].error ?? outcomes[id].value, sources.flat().join('\n\n')).toEqual(expected);
    }
  },
);

const MIXED_GRAPHS = Number(process.env.GRAPHS ?? seeded(50).numRuns);
/** CI names Node 24 here, so that every release is held to the one answer. */
const JUDGE = process.env.JUDGE_NODE ?? process.execPath;

/** Each graph's loads, as `[door, module]`. A door that cannot wait is given only what does not await. */
function entriesOf(modules, { doors: numbers }, doors) {
  const isJavaScriptOnly = (index) =>
    mixed
      .reachedFrom(modules, index)
      .every((each) => !mixed.pathOf(modules, each).endsWith('ts') && modules[each].parallel.length === 0);
  const fails = modules.some(({ throws }) => throws);
  const script = modules.findIndex((module, index) => !module.manifest && isJavaScriptOnly(index));
  return [0, 1, script === -1 ? 0 : script].map((index, turn) => {
    const waits = mixed.reachedFrom(modules, index).some((each) => modules[each].waits);
    const open = doors.filter((door) => !waits || ['import', 'loadAsync'].includes(door));
    const door = open[numbers[turn] % open.length];
    // The tool's own `require` of JavaScript is Node's affair, and some releases garble the error that follows one.
    const isNodes = index > 1 && (door === 'require' || (door === 'import' && (doors.length > 1 || fails)));
    return [isNodes ? { require: 'load', import: 'loadAsync' }[door] : door, index];
  });
}

/** A program that enters each graph through its doors, one after another or all at once, and prints what came of it. */
function programOf(plans, isOverlapping, enter) {
  return `${mixed.NOTES}
    (async () => {
      const outcomes = [];
      for (const [id, entries] of ${JSON.stringify(plans)}.entries()) {
        const enter = await (${enter})(entries);
        const values = [];
        for (const [door, file] of entries) {
          values.push(outcomeOf((async () => enter(door, file))()));
          if (!${isOverlapping}) await values.at(-1).then(() => settle(id));
        }
        outcomes.push({ values: await Promise.all(values), ...(await settle(id)) });
      }
      console.log(JSON.stringify(outcomes));
    })();`;
}

const BY_NODE = `() => (door, file) => import(require('node:url').pathToFileURL(file))`;
const BY_US = `async (entries) => {
  const app = new Liftoff({ name: 'hacker', extensions: ['.ts'] });
  if (entries.some(([door]) => !door.startsWith('load'))) {
    const cwd = require('node:path').dirname(entries[0][1]);
    require((await new Promise((done) => app.prepare({ cwd }, (env) => app.execute(env, done)))).configPath);
  }
  const doors = { require, import: (file) => import(require('node:url').pathToFileURL(file)) };
  return (door, file) => (doors[door] ? doors[door](file) : app[door](file));
}`;

/**
 * With sync hooks, `import()` runs a file that is compiled to CommonJS at once. If that throws, a `loadAsync` after it
 * is a new try. So the file that throws may start one more time, and that start is left out.
 */
function withoutNewTry(notes, modules, plan) {
  const doors = plan.map(([door]) => door);
  const importsFirst = doors.slice(0, doors.lastIndexOf('loadAsync') + 1).includes('import');
  const thrower = modules.findIndex(({ throws }) => throws);
  const isBelowCommonJs = modules.some(
    (_, index) =>
      /^plain\/.*\.ts$/.test(mixed.pathOf(modules, index)) && mixed.reachedFrom(modules, index).includes(thrower),
  );
  if (!HAS_SOUND_SYNC_HOOKS || !importsFirst || !isBelowCommonJs) return notes;
  const last = notes.lastIndexOf(`start ${thrower}`);
  return notes.indexOf(`start ${thrower}`) === last ? notes : notes.toSpliced(last, 1);
}

const PLANS = [['require'], ['import'], ['load'], ['loadAsync'], ['require', 'import', 'load', 'loadAsync']];

test.each(PLANS.flatMap((doors, seed) => [false, true].map((isOverlapping) => ({ doors, isOverlapping, seed }))))(
  'through $doors, overlapping: $isOverlapping, a mixed graph does what it does in Node',
  ({ doors, isOverlapping, seed }) => {
    const samples = fc.sample(mixed.mixedGraph, { numRuns: MIXED_GRAPHS, seed: seed + Number(process.env.SEED ?? 0) });
    const mayAwait = doors.includes('import') || doors.includes('loadAsync');
    const graphs = samples.map((sample) => mixed.legalGraph(sample, { mayAwait, mayOverlap: isOverlapping }));
    const plansIn = (asJavaScript) => {
      const files = graphs.map((modules, id) => compiledBy(COMPILES[id % 2], mixed.filesOf(modules, id, asJavaScript)));
      const cwd = project(Object.assign({}, ...files));
      return graphs.map((modules, id) =>
        entriesOf(modules, samples[id], doors).map(([door, index]) => [
          door,
          `${cwd}/g${id}/${mixed.pathOf(modules, index, asJavaScript)}`,
        ]),
      );
    };
    const judge = project({ 'run.cjs': programOf(plansIn(true), isOverlapping, BY_NODE) });
    const expected = JSON.parse(execFileSync(JUDGE, ['--no-warnings', `${judge}/run.cjs`], { maxBuffer: 2 ** 28 }));
    const plans = plansIn(false);
    const actual = printedBy([script(programOf(plans, isOverlapping, BY_US))]);

    for (const [id, modules] of graphs.entries()) {
      const shown = [
        plans[id].join('\n'),
        ...Object.entries(mixed.filesOf(modules, id))
          .filter(([name]) => !name.endsWith('.json'))
          .flat(),
      ].join('\n\n');
      const fails = modules.some(({ throws }) => throws);
      const compared = ({ values, notes, later }) => {
        // Which of two loads goes first is a race in Node too, and with it what runs before an error.
        if (isOverlapping) return fails ? { values } : { values, later, notes: notes.toSorted() };
        // A new load tries again what has failed, as `require` does.
        return { values, notes: fails && plans[id].some(([door]) => door !== 'import') ? [...new Set(notes)] : notes };
      };
      expect.soft(compared(actual[id]), shown).toEqual(compared(expected[id]));
      const canRetry = fails && doors.some((door) => ['require', 'load'].includes(door));
      const once = withoutNewTry(actual[id].notes, modules, plans[id]);
      if (isOverlapping && !canRetry) expect.soft(once, shown).toEqual([...new Set(once)]);
    }
  },
);
