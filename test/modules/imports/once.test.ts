import { expect, test } from 'vitest';
import { IMPORT, launch, REQUIRE } from '../../support/launch';

const COUNT = 'globalThis.runs = (globalThis.runs ?? 0) + 1;';
const PACKAGE = {
  'package.json': { type: 'module' },
  'node_modules/p/package.json': { type: 'module', exports: './index.js' },
  'node_modules/p/index.js': "export { x } from './x.js';",
  'node_modules/p/x.js': 'export const x = 1;',
};
const valueOf = (...all) => {
  const { error, value } = launch(...all);
  return error ?? value;
};

test.each(['commonjs', 'module'])('in a %s project, imports that share a package may overlap', (type) => {
  const files = {
    ...PACKAGE,
    'package.json': { type },
    'hackerfile.ts': "import { x } from 'p';\nexport default x;",
    'c.ts': "export default Promise.all([import('p'), import('./b.ts')]).then(([p, b]) => [p.x, b.y]);",
    'b.ts': "import { x } from 'p';\nexport const y: number = x + 1;",
  };
  const importIt = "import(env.cwd + '/node_modules/p/index.js').then(({ x }) => x)";
  const importConfig = 'import(env.configPath).then((all) => all.default)';
  expect(valueOf(files, `await Promise.all([${importIt}, ${importConfig}, app.loadAsync('c.ts')])`)).toEqual([
    1,
    1,
    [1, 2],
  ]);
});

test.each([
  ['c.ts', `await new Promise(setImmediate); ${COUNT} export default 1;`],
  ['c.mjs', `await new Promise(setImmediate); ${COUNT} export default 1;`],
  ['c.cjs', `${COUNT} throw new Error('no');`],
])('two loads of %s at once run it once', (name, source) => {
  const body = `(await Promise.allSettled([app.loadAsync('${name}'), app.loadAsync('${name}')]), runs)`;
  expect(valueOf({ [name]: source }, body)).toBe(1);
});

test.runIf(process.features.typescript)("TypeScript that Node has run for a preload stays Node's", () => {
  const files = { ...PACKAGE, 'pre.js': "import './a.ts';", 'hackerfile.ts': "import './a.ts';", 'a.ts': COUNT };
  for (const way of [REQUIRE, IMPORT]) {
    expect(valueOf(files, `(${way}, runs)`, { prepare: "{ preload: './pre.js' }" }), way).toBe(1);
  }
});

test.each(['c.ts', 'c.mts', 'c.mjs'])('under %s, CommonJS that requires top-level await is not tried again', (name) => {
  const files = { [name]: "import './a.cjs';", 'a.cjs': `${COUNT} require('./b.mjs');`, 'b.mjs': 'await 0;' };
  expect(valueOf(files, `await app.loadAsync('${name}').catch(({ cause }) => [cause.code, runs])`)).toEqual([
    'ERR_REQUIRE_ASYNC_MODULE',
    1,
  ]);
});

test('CommonJS that imports a package with top-level await runs no statement twice', () => {
  const files = {
    ...PACKAGE,
    'package.json': {},
    'node_modules/p/x.js': 'export const x = await 1;',
    'c.ts': `${COUNT}\nimport { x } from 'p';\nexport default x;`,
  };
  expect(valueOf(files, "[await app.loadAsync('c.ts'), runs]")).toEqual([1, 1]);
});

test('no callback runs between two modules that do not await', () => {
  const files = {
    ...PACKAGE,
    'hackerfile.ts':
      "import { tasks, done } from './a.ts';\nimport { x } from 'p';\ntasks.push(x);\nexport default done;",
    'a.ts': 'export const tasks = [], done = Promise.resolve().then(() => [...tasks]);',
  };
  expect(valueOf(files, `await ${IMPORT}.default`)).toEqual([1]);
});

test('a package with top-level await starts in its turn, and holds up only what imports it', () => {
  const files = {
    ...PACKAGE,
    'node_modules/p/x.js': "log.push('starts'); export const x = await new Promise(setImmediate); log.push('ends');",
    'c.ts': "import './a.ts';\nimport 'p';\nimport './b.ts';\nexport default log;",
    'a.ts': "globalThis.log = ['a'];",
    'b.ts': "log.push('b');",
  };
  expect(valueOf(files, "await app.loadAsync('c.ts')")).toEqual(['a', 'starts', 'b', 'ends']);
});

test("a query on the tool's own import of a CommonJS config makes a new instance", () => {
  const body = "(await import(env.configPath + '?a'), await import(env.configPath + '?b'), runs)";
  expect(valueOf({ 'package.json': {}, 'hackerfile.ts': `${COUNT} export default 1;` }, body)).toBe(2);
});

test('a config may await the search for another folder', () => {
  const files = {
    'a/hacker.config.mjs': "export default (await app.searchConfig('b')).config;",
    'b/.hackerrc.json': [2],
  };
  expect(valueOf(files, "(await (globalThis.app = app).searchConfig('a')).config")).toEqual([2]);
});

test('a main config that never finishes is an error that names it', () => {
  expect(launch({ 'hackerfile.ts': 'await new Promise(() => {});' }, IMPORT).error.message).toContain(
    'hackerfile.ts never finished',
  );
});
