// A process that lives on, such as an editor's server, and loads its configs again after an edit.
import fs from 'node:fs';
import path from 'node:path';
import { EDITED_FILE, configOnBarrel, configsOnBase } from './large-projects.mjs';
import { PACKAGE_TYPES, projectOf } from './typescript.mjs';

const SHAPES = [
  { name: '300 configs', build: configsOnBase, size: 300 },
  { name: 'a barrel of 2,000 files', build: configOnBarrel, size: 2000 },
];

function manifestsOf(type) {
  const files = projectOf(0, type);
  return { 'package.json': files['package.json'], 'tsconfig.json': files['tsconfig.json'] };
}

// The disk cache is warm but for one file, so a first load and a reload each need the compiler for just that file.
let edits = 0;
function undoEdit({ project }) {
  const file = path.join(project, EDITED_FILE);
  const original = fs.readFileSync(file, 'utf8').replace('number = 2', 'number = 1');
  fs.writeFileSync(file, `${original}// Edit ${edits++}\n`);
}

/** Two contenders for one project: its first load, and its reload after an edit. */
function loadsOf({ build }, size, type) {
  const { files, folders, sumWith } = build(size);
  // As a global, the explorer is still alive when the heap is weighed.
  const explorer = `import fs from 'node:fs';
    import Liftoff from 'liftoff-ts';
    globalThis.explorer = Liftoff.cosmiconfig('hacker');
    async function loadAll() {
      let sum = 0;
      for (const folder of ${JSON.stringify(folders)}) sum += (await explorer.search(folder)).config.total;
      return 'sum ' + sum + '.';
    }`;
  const edit = `fs.writeFileSync('${EDITED_FILE}', fs.readFileSync('${EDITED_FILE}', 'utf8').replace('number = 1', 'number = 2'));`;
  const shared = {
    files: { ...manifestsOf(type), ...files },
    isModule: true,
    nodeArgs: ['--expose-gc'],
    weighsHeap: true,
  };
  return {
    first: {
      ...shared,
      label: `first load of ${size}`,
      setup: explorer,
      body: 'done(await loadAll());',
      expected: `sum ${sumWith(1)}.`,
    },
    reload: {
      ...shared,
      label: `reload of ${size}`,
      setup: `${explorer} await loadAll(); ${edit}`,
      body: 'explorer.clearCaches(); done(await loadAll());',
      expected: `sum ${sumWith(2)}.`,
    },
  };
}

const GROWTH = { label: 'cost of ten times as many', figure: (large, small) => large.ms / small.ms, atMost: 12 };
const HEAP = {
  label: "heap, over the first load's",
  figure: (reload, _small, first) => reload.heap / first.heap,
  atMost: 1.5,
};

function scenariosOf(shape, type) {
  const large = loadsOf(shape, shape.size, type);
  const small = loadsOf(shape, shape.size / 10, type);
  const name = `long life, ${type ?? 'no type'}, ${shape.name}`;
  const shared = { before: undoEdit, depth: 0, maxRounds: 7 };
  return [
    { ...shared, name: `${name}, first load`, contenders: [large.first, small.first], limits: [GROWTH] },
    {
      ...shared,
      name: `${name}, reload`,
      contenders: [large.reload, small.reload, { ...large.first, target: 1 }],
      limits: [GROWTH, HEAP],
    },
  ];
}

// The tool imports other modules too, and an assignment must not cost more for each of them.
const OTHER_MODULES = 100;

const assignments = (type) => ({
  name: `long life, ${type ?? 'no type'}, 100,000 assignments`,
  files: {
    ...projectOf(OTHER_MODULES, type),
    'hackerfile.ts': 'export let count: number = 0;\nexport const bump = () => ++count;\n',
  },
  depth: 0,
  maxRounds: 15,
  expected: 'count 100000.',
  contenders: [
    {
      label: 'liftoff-ts',
      isModule: true,
      setup: `import { pathToFileURL } from 'node:url';
        import Liftoff from 'liftoff-ts';
        const app = new Liftoff({ name: 'hacker', extensions: { '.ts': null } });
        const env = await new Promise((resolve) => app.prepare({}, (prepared) => app.execute(prepared, resolve)));
        const config = await import(pathToFileURL(env.configPath));
        for (let number = 0; number < ${OTHER_MODULES}; number++) await import(pathToFileURL('tasks/task' + number + '.ts'));`,
      body: `for (let index = 0; index < 100_000; index++) config.bump();
        done('count ' + config.count + '.');`,
    },
  ],
  limits: [{ label: 'ms in all', figure: ({ ms }) => ms, atMost: 50 }],
});

export const longLifeScenarios = PACKAGE_TYPES.flatMap((type) => [
  ...SHAPES.flatMap((shape) => scenariosOf(shape, type)),
  assignments(type),
]);
