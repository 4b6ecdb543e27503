// Generated graphs of ES modules, sound and broken, run twice: as TypeScript through us, and as JavaScript by Node.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadEach, WAYS } from '../../support/ways';
import { IS_STRESS, printedBy, project, seeded } from '../../support/world';

const GRAPHS = 120;
const AWAITS = ['await 0;', 'await (Promise.resolve().then().then());', 'await tick();', 'for await (const _ of [1]);'];
const FAULTS = {
  throws: () => "throw new RangeError('no');",
  missingName: (from) => `import { gone } from ${from}; gone;`,
  missingReexport: (from) => `export { gone } from ${from};`,
  missingFile: () => "import './gone.mjs';",
  missingPackage: () => "import 'gone';",
  missingBuiltIn: () => "import { gone } from 'node:path'; gone;",
  functionTwice: () => 'export function twice() {}\nexport function twice() {}',
  nameTwice: () => 'const one = 1, two = 2;\nexport { one as twice, two as twice };',
  undeclared: () => 'export { undeclared };',
  returns: () => 'return;',
};
const EDGES = {
  bare: (from) => `import ${from};`,
  named: (from, to, local) => `import { v${to} as ${local} } from ${from};\nnote(() => ${local});`,
  namespace: (from, to, local) => `import * as ${local} from ${from};\nnote(() => probe(${local}, 'v${to}'));`,
  star: (from) => `export * from ${from};`,
  reexport: (from, to, local) => `export { v${to} as ${local} } from ${from};`,
};

const rarely = (arbitrary, weight) => fc.oneof({ arbitrary: fc.constant(undefined), weight }, { arbitrary, weight: 1 });
const graph = fc.array(
  fc.record({
    waits: rarely(fc.constantFrom(...AWAITS), 1),
    fault: rarely(fc.constantFrom('throws', 'throws', ...Object.keys(FAULTS)), 10),
    edges: fc.array(fc.record({ kind: fc.constantFrom(...Object.keys(EDGES)), to: fc.nat(20) }), {
      maxLength: 3,
      minLength: 1,
    }),
  }),
  { minLength: 2, maxLength: 7 },
);

function sourceOf(modules, index, extension, mayAwait) {
  const { waits, fault, edges } = modules[index];
  const from = (to) => `'./m${to % modules.length}.${extension}'`;
  // With two faults, which is reported first is a race in Node.
  const isFirstFault = modules.findIndex((each) => each.fault) === index;
  return [
    `note(() => 'start ${index}');`,
    ...edges.map(({ kind, to }, edge) => EDGES[kind](from(to), to % modules.length, `e${index}_${edge}`)),
    mayAwait ? waits : '',
    isFirstFault ? FAULTS[fault](from(edges[0].to)) : '',
    `export let v${index} = ${index};`,
    `note(() => 'end ${index}');`,
  ].join('\n');
}

const HELPERS = `
  globalThis.tick = () => new Promise(setImmediate);
  globalThis.note = (read) => {
    try {
      globalThis.notes.push(read());
    } catch (error) {
      globalThis.notes.push(error.name);
    }
  };
  globalThis.probe = (namespace, name) => [
    Reflect.ownKeys(namespace).map(String), Object.getPrototypeOf(namespace), Object.isExtensible(namespace),
    Reflect.set(namespace, name, 1), Reflect.set(namespace, 'new', 1), Reflect.deleteProperty(namespace, name),
    Reflect.deleteProperty(namespace, 'new'), Reflect.defineProperty(namespace, 'new', {}), '__esModule' in namespace,
    Reflect.setPrototypeOf(namespace, {}), Object.getOwnPropertyDescriptor(namespace, name),
    Reflect.defineProperty(namespace, name, {}), Reflect.defineProperty(namespace, name, { value: 'other' }),
  ];`;

/** Each graph is entered twice, at two modules, since a failure must be remembered and a success not repeated. */
function configOf(extension, way) {
  const enter = way === 'require' ? '(async () => require(file))()' : 'import(file)';
  return `import { createRequire } from 'node:module';
    const require = createRequire(import.meta.url);
    export default (async () => {
      const notes = (globalThis.notes = []);
      for (const file of ['./m0.${extension}', './m1.${extension}']) {
        const failure = await ${enter}.then(() => undefined, (error) => error);
        for (let turn = 0; turn < 8; turn++) await tick();
        notes.push(failure?.name, failure?.code?.includes('SYNTAX') ? undefined : failure?.code?.replace('ERR_', ''));
        // After a failure to link, Node is left with half of a graph, and its releases differ.
        if (failure && failure.name !== 'RangeError') break;
      }
      return notes;
    })();`;
}

function filesOf(graphs, extension, way) {
  const entries = graphs.flatMap((modules, id) => [
    [`g${id}/c.${extension}`, configOf(extension, extension === 'mjs' ? 'import' : way)],
    ...modules.map((_, index) => [
      `g${id}/m${index}.${extension}`,
      sourceOf(modules, index, extension, way !== 'require'),
    ]),
  ]);
  return Object.fromEntries(entries);
}

test.each(WAYS)('under %s, a graph runs in the order, and fails in the way, that it does in Node', (way) => {
  const graphs = fc.sample(graph, { ...seeded(GRAPHS), seed: WAYS.indexOf(way) });
  const files = filesOf(graphs, 'mts', way);
  const cwd = project(files);
  const outcomes = loadEach(
    way,
    graphs.map((_, id) => `${cwd}/g${id}/c.mts`),
    { before: HELPERS },
  );
  const run = `${HELPERS}
    const values = [];
    for (let id = 0; id < ${graphs.length}; id++) values.push(await (await import('./g' + id + '/c.mjs')).default);
    console.log(JSON.stringify(values));`;
  const judged = printedBy(['run.mjs'], { cwd: project({ ...filesOf(graphs, 'mjs', way), 'run.mjs': run }) });
  for (const [id, expected] of judged.entries()) {
    const sources = Object.entries(files).filter(([name]) => name.startsWith(`g${id}/m`));
    expect(outcomes[id].error ?? outcomes[id].value, sources.flat().join('\n\n')).toEqual(expected);
  }
  expect(new Set(judged.flat().filter((note) => /Error$/.test(note))).size).toBeGreaterThanOrEqual(IS_STRESS ? 4 : 1);
});
