import { expect, test } from 'vitest';
import { printedBy, project, script } from '../../support/world';

const valueOf = (files, nodeArgs = []) => {
  const bin = script(
    `new Liftoff({ name: 'a' }).loadAsync('c.ts').then((value) => console.log(JSON.stringify(value)));`,
  );
  return printedBy([...nodeArgs, bin], { cwd: project(files) });
};

test.each([
  ['const f = (exports: 1) => exports;', 'commonjs'],
  ['function f() { var { exports } = { exports: 1 }; }', 'commonjs'],
  ['for (const exports of []) {}', 'commonjs'],
  ['{ let exports; }', 'commonjs'],
  ['const { exports } = { exports: 1 };', 'module'],
  ['if (1) { var exports = 1; }', 'module'],
  ['function exports() {}', 'module'],
  ['class exports {}', 'module'],
])('with %j, a file in a package with no type is %s', (line, format) => {
  expect(valueOf({ 'c.ts': `${line}\nexport default this === undefined ? 'module' : 'commonjs';` })).toBe(format);
});

test('"use strict" counts after another directive', () => {
  const text = "'use client';\n'use strict';\nmodule.exports = (function (this: unknown) { return !this; })();";
  expect(valueOf({ 'c.ts': text })).toBe(true);
});

test.each(['', 'enum E { A }'])('after %j, no statement behind an awaited object runs twice', (first) => {
  const text = `${first}\nconst runs: number[] = [];\nexport default runs;
    const a = await { start() {} };\nruns.push(1);\nconst b = await { stop() {}, c: 1 };\nruns.push(2);\nruns.push(3);`;
  expect(valueOf({ 'c.ts': text })).toEqual([1, 2, 3]);
});

test('under --conditions=require, import() still loads TypeScript', () => {
  const bin = script(`const app = new Liftoff({ name: 'a' , extensions: { '.ts': null } });
    app.prepare({}, (env) => app.execute(env, async () => console.log((await import(env.configPath)).default)));`);
  const cwd = project({
    'afile.ts': 'enum Port { Web = 80 }\nexport default Port.Web;',
    'package.json': { type: 'module' },
  });
  expect(printedBy(['--conditions=require', bin], { cwd })).toBe(80);
});
