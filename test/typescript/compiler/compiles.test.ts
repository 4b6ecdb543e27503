import { expect, test } from 'vitest';
import { compiledBy, COMPILES } from '../../support/compiles';
import { loadEach } from '../../support/ways';
import { printedBy, project, script } from '../../support/world';

const FAULTS = [
  'const n: number = (all as any).web.port;',
  'all.run<string>(1 as number);',
  'none<string>();',
  'export const made = new none!();',
  'export default { port: fail<number>() };',
  'const { port }: { port: 1 } = all.web;',
  "all['web']['port'];",
  'export let n: any; n.port++;',
  'fail`text`;',
  'class A { private a: 1 = fail(); }\nnew A();',
  'let twice = 1, twice = 2;',
  'export const a = ;',
];

test.each(['commonjs', 'module'])('in a %s project, both compiles give the same error at the same place', (type) => {
  const lib =
    "export const all: any = {}, none: any = undefined;\nexport function fail<T>(): T { throw new Error('no'); }";
  const [quick, full] = COMPILES.map((compile) => {
    const configs = FAULTS.map((fault) => {
      const files = {
        'package.json': { type },
        'lib.ts': lib,
        'c.ts': `import { all, fail, none } from './lib';\n${fault}`,
      };
      return `${project(compiledBy(compile, files))}/c.ts`;
    });
    return loadEach('require', configs).map(({ error }) => [
      error.message.replace(/^\S*\//, ''),
      ...error.stack.match(/(?:c|lib)\.ts:\d+:\d+/g),
    ]);
  });
  expect(quick).toEqual(full);
  expect(quick[0]).toEqual(["Cannot read properties of undefined (reading 'port')", 'c.ts:2:36']);
});

test.each([
  ['export const a: number = 1;', ['typescript-parser']],
  ['export enum A {}', ['typescript']],
  ['export namespace A { export const a = 1; }', ['typescript-parser', 'typescript']],
])('for %j, what is loaded of TypeScript is %j', (source, libraries) => {
  const bin = script(`new Liftoff({ name: 'a' }).load('c.ts');
    console.log(JSON.stringify([...new Set(Object.values(require.cache))].flatMap(({ filename }) => /vendor-(.*)\\.js/.exec(filename)?.[1] ?? [])));`);
  expect(printedBy([bin], { cwd: project({ 'c.ts': source }) })).toEqual(libraries);
});

/** Each is a CommonJS file and its exports, in the order that tsc's own output gives them. */
const EXPORTS = [
  ['let count = 0, id = 0;\nexport { count, id };\nid = ++count;', { count: 1, id: 1 }],
  ["import { T } from './lib';\nconst T: T = { z: 1 };\nexport { T };", { T: { z: 1 } }],
  ['export const Object = { a: 1 };', { Object: { a: 1 } }],
  [
    "import { Symbol } from './lib';\n{ using none = null; using one = { [globalThis.Symbol.dispose]() {} }; }\nexport const a = Symbol;",
    { a: 'ours' },
  ],
  ['export let [b, { c = () => b }] = [1, {} as any];\nb = 9;\nc = c();', { b: 9, c: 9 }],
  ["import d from './lib';\nexport const a = 1;\nexport { d };\nexports.d += 1;", { a: 1, d: 3 }],
  ['export { j };\nfor (var j of [1, 2]) {}', { j: 2 }],
  ['export declare const given: number;\nexports.given = 4;\nexport const a = given;', { a: 4, given: 4 }],
  [
    "export { Symbol as b } from './lib'; export const a = 1, c = a; export { c as d };",
    { b: 'ours', a: 1, c: 1, d: 1 },
  ],
];

test.each(COMPILES)('CommonJS from the %s compile has the values and the order of keys that tsc gives', (compile) => {
  const lib = "export interface T { z: number }\nexport const Symbol = 'ours';\nexport default 2;";
  const configs = EXPORTS.map(([text]) => `${project(compiledBy(compile, { 'lib.ts': lib, 'c.ts': text }))}/c.ts`);
  const bin = script(`const app = new Liftoff({ name: 'a' });
    console.log(JSON.stringify(${JSON.stringify(configs)}.map((file) => Object.entries(app.load(file)))));`);
  expect(printedBy([bin])).toEqual(EXPORTS.map(([, exported]) => Object.entries(exported)));
});

test('automatic JSX works in a CommonJS file that has no import or export', () => {
  const cwd = project({
    'tsconfig.json': { compilerOptions: { jsx: 'react-jsx' } },
    'node_modules/react/jsx-runtime.js': 'exports.jsx = (tag) => tag;',
    'c.tsx': 'module.exports = <div />;',
  });
  expect(printedBy([script(`console.log(JSON.stringify(new Liftoff({ name: 'a' }).load('c.tsx')));`)], { cwd })).toBe(
    'div',
  );
});

/** Each is a file with no space to spare, and the default export that tsc gives it. */
const TIGHT = [
  ['export let n=0;function next(){return++n}export default next()', 1],
  ['export let n=0;if(n);else++n;switch(2){case++n:void++n}export default n', 3],
  ['export let n=0;function set(){return[n]=[4]}set();export default n', 4],
  ['import{sep as s,join as j}from"node:path";let a;if(!s);else(j)("a");export default typeof(j)("a")', 'string'],
  ['const one:number=1;export default one<4 as any>>1', 0],
  ['export default 1+2 as any as number*3', 9],
  ['let a=0,b=1,c=a<!--b\nexport default[b,c]', [0, true]],
];

test.each(['commonjs', 'module'])('in a %s project, minified code means what it means to tsc', (type) => {
  const configs = TIGHT.map(([text]) => `${project({ 'package.json': { type }, 'c.ts': text })}/c.ts`);
  expect(loadEach('load', configs).map(({ error, value }) => error ?? value)).toEqual(TIGHT.map(([, value]) => value));
});
