import { describe, expect, test } from 'vitest';
import { printedBy, project, ROOT, script } from '../support/world';

const MODULE = { 'package.json': { type: 'module' } };
const COUNT = 'globalThis.runs = (globalThis.runs ?? 0) + 1;';

describe.each(['importFile', 'importFileSync'])('%s', (name) => {
  const printedIn = (files, body) => {
    const source = `import fs from 'node:fs';
      import { createRequire } from 'node:module';
      import { ${name} as get } from 'liftoff-ts';
      const require = createRequire(import.meta.url);
      const result = await (async () => { ${body} })().catch(({ code, message }) => ({ code, message }));
      console.log(JSON.stringify(result).replaceAll(process.cwd(), '.'));`;
    return printedBy([script(source, 'bin.mjs')], { cwd: project(files) });
  };

  test.each([
    ['TypeScript', { 'c.ts': 'export enum E { A }\nexport default 1;' }, { E: { 0: 'A', A: 0 }, default: 1 }],
    ['an ES module', { 'c.mjs': 'export const a = 1;' }, { a: 1 }],
    ['CommonJS', { 'c.cjs': 'module.exports = { a: 1 };' }, { a: 1, default: { a: 1 } }],
    ['JSON', { 'c.json': '[1]' }, { default: [1] }],
    [
      'require in an ES module',
      { 'c.mjs': "export const a = [require('./b.cjs'), typeof __dirname];", 'b.cjs': 'module.exports = 1;' },
      { a: [1, 'string'] },
    ],
    [
      'import beside module.exports',
      { 'c.js': "import { b } from './b'; module.exports = [b];", 'b/index.ts': 'export const b: number = 1;' },
      { default: [1] },
    ],
    ['CommonJS in an ES module package', { 'c.js': 'module.exports = 1;', ...MODULE }, { default: 1 }],
    [
      'an ES module in a CommonJS package',
      { 'c.js': 'export default 1;', 'package.json': { type: 'commonjs' } },
      { default: 1 },
    ],
    ['JSON with no attribute', { 'c.mjs': "export { default } from './b.json';", 'b.json': '2' }, { default: 2 }],
    [
      'an alias',
      {
        'c.mjs': "export * from '@/b';",
        'b.mjs': 'export const b = 1;',
        'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./*'] } } },
      },
      { b: 1 },
    ],
  ])('gives the exports of %s', (_, files, exports) => {
    const body = `const { 'module.exports': whole, ...names } = (await get('${Object.keys(files)[0]}')).namespace; return names;`;
    expect(printedIn(files, body)).toEqual(exports);
  });

  test.each(['c.js', 'c.ts'])('runs of %s only what has changed', (file) => {
    const files = {
      ...MODULE,
      'db.js': COUNT,
      'n.js': 'export const n = 1;',
      [file]: "import './db.js'; export * from './n.js';",
    };
    const body = `const first = await get('${file}');
      const isSame = first.namespace === (await get('${file}')).namespace;
      fs.writeFileSync('n.js', 'export const n = 2;');
      return [first.dependencies, isSame, (await get('${file}')).namespace.n, globalThis.runs];`;
    expect(printedIn(files, body)).toEqual([['./db.js', './n.js'], true, 2, 1]);
  });

  test.each(['c.js', 'c.ts'])('reload runs %s again, and not its imports', (file) => {
    const files = { ...MODULE, 'db.js': COUNT, [file]: "import './db.js'; export default process.env.MODE;" };
    const body = `const modes = [];
      for (process.env.MODE of ['a', 'b']) modes.push((await get('${file}', { reload: true })).namespace.default);
      return [modes, globalThis.runs];`;
    expect(printedIn(files, body)).toEqual([['a', 'b'], 1]);
  });

  test("under tsx's require hook, an ES module's default export is not wrapped", () => {
    const body = `require('${ROOT}/node_modules/tsx/dist/cjs/index.cjs'); return (await get('c.mjs')).namespace.default;`;
    expect(printedIn({ 'c.mjs': 'export default { a: 1 };' }, body)).toEqual({ a: 1 });
  });

  test('leaves require.extensions with the keys that it had', () => {
    const body = `const before = Object.keys(require.extensions); await get('c.ts'); return [before, Object.keys(require.extensions)];`;
    const [before, after] = printedIn({ 'c.ts': 'export default 1;' }, body);
    expect(after).toEqual(before);
  });

  test('waits for top-level await, or says which function can', () => {
    const result = printedIn({ 'c.mjs': 'export default await 1;' }, "return (await get('c.mjs')).namespace.default;");
    const refusal = { code: 'LIFTOFF_ASYNC_REQUIRED', message: expect.stringContaining('must use importFile()') };
    expect(result).toEqual(name === 'importFile' ? 1 : refusal);
  });

  test.each([
    ["'c.js'", 'LIFTOFF_CONFIG_LOAD', /b\.ts:2:\d+: no/],
    ["'gone.js'", 'LIFTOFF_CONFIG_LOAD', /gone\.js\nThere is no such file/],
    ["'c.yaml'", 'LIFTOFF_CONFIG_LOAD', /It is a data file/],
    ['1', 'LIFTOFF_INVALID_ARGUMENT', /must be a string/],
  ])('refuses %s', (argument, code, message) => {
    const files = { 'c.yaml': 'a: 1', 'c.js': "import './b';", 'b.ts': "\nthrow new Error('no');" };
    expect(printedIn(files, `return get(${argument});`)).toEqual({ code, message: expect.stringMatching(message) });
  });
});
