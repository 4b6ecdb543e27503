import { expect, test } from 'vitest';
import { compiledBy, COMPILES } from '../support/compiles';
import { loadEach } from '../support/ways';
import { printedBy, project, script } from '../support/world';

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
  ['export enum A {}', ['typescript-parser', 'typescript']],
])('for %j, what is loaded of TypeScript is %j', (source, libraries) => {
  const bin = script(`new Liftoff({ name: 'a' }).load('c.ts');
    console.log(JSON.stringify(Object.keys(require.cache).flatMap((file) => /vendor-(.*)\\.js/.exec(file)?.[1] ?? [])));`);
  expect(printedBy([bin], { cwd: project({ 'c.ts': source }) })).toEqual(libraries);
});
