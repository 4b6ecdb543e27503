import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { IMPORT, launch, REQUIRE } from '../../support/launch';
import { installed } from '../../support/world';

const withEnum = 'enum Port { Web = 80 }\nexport default Port.Web as number;';

describe.each([
  ['commonjs', 'require', REQUIRE],
  ['commonjs', 'import', IMPORT],
  ['module', 'require', REQUIRE],
  ['module', 'import', IMPORT],
])('in a %s project, through %s', (type, _how, config) => {
  const run = (files) => launch({ 'package.json': { type }, ...files }, `${config}.default`);

  test.each(['ts', 'mts', 'cts', 'tsx'])('hackerfile.%s needs nothing installed', (extension) => {
    expect(run({ [`hackerfile.${extension}`]: withEnum })).toMatchObject({
      value: 80,
      events: ['loader:success liftoff-ts/typescript'],
    });
  });

  test("imports follow TypeScript's rules, and nothing is written", () => {
    const { value, error, cwd } = run({
      'tsconfig.json': '{ // why\n "compilerOptions": { "paths": { "@/*": ["./lib/*"] } } }',
      'hackerfile.ts': `
        import a from './lib/a.js'; import b from './lib/b'; import c from '@/c'; import d from 'preset';
        import e from './lib'; import f from './lib/f.json'; import type { G } from './gone';
        export default [a, b, c, d, e, f.f];`,
      ...Object.fromEntries(
        ['a', 'b', 'c', 'index'].map((name) => [`lib/${name}.ts`, `export default '${name}' as string;`]),
      ),
      'lib/f.json': { f: 'f' },
      'node_modules/preset/package.json': { type: 'module', exports: './index.ts' },
      'node_modules/preset/index.ts': withEnum,
    });
    expect(error ?? value).toEqual(['a', 'b', 'c', 80, 'index', 'f']);
    expect(fs.readdirSync(cwd)).toEqual(['hackerfile.ts', 'lib', 'node_modules', 'package.json', 'tsconfig.json']);
    expect(fs.readdirSync(`${cwd}/node_modules`)).toEqual(['preset']);
  });

  test('a config that throws runs once, and its stack has the true line', () => {
    const source = `import fs from 'node:fs';\ninterface A {\n  a: 1;\n}\nfs.appendFileSync('runs', 'x');\nthrow new Error('no');`;
    const { error, cwd } = run({ 'hackerfile.ts': source });
    expect(error.stack).toContain('hackerfile.ts:6:');
    expect(fs.readFileSync(`${cwd}/runs`, 'utf8')).toBe('x');
  });

  test.each([
    ['const a: = 1;', 'hackerfile.ts:1:10'],
    ['let a = 1;\nlet a = 2;', "hackerfile.ts:2:1: Identifier 'a' has already been declared"],
  ])('%j is an error that names its place', (source, message) => {
    expect(run({ 'hackerfile.ts': source }).error).toMatchObject({
      code: 'LIFTOFF_SYNTAX',
      message: expect.stringContaining(message),
    });
  });
});

test.each(['commonjs', 'module'])('import() takes top-level await and import.meta in a %s project', (type) => {
  const files = {
    'package.json': { type },
    'hackerfile.ts': 'export default await Promise.resolve<string>(import.meta.url);',
  };
  const { value, cwd } = launch(files, `${IMPORT}.default`);
  expect(value).toBe(`file://${cwd}/hackerfile.ts`);
});

test.each([[`[${REQUIRE}.default, ${IMPORT}.default]`], [`[${IMPORT}.default, ${REQUIRE}.default]`]])(
  '%s runs the config once',
  (body) => {
    const files = {
      'package.json': { type: 'module' },
      'hackerfile.ts': 'export default (globalThis.n = (globalThis.n ?? 0) + 1) as number;',
    };
    expect(launch(files, body).value).toEqual([1, 1]);
  },
);

test('configFiles, extends and preloads may be TypeScript', () => {
  const files = {
    '.hacker.ts': `export default { extends: './base', preload: './setup', a: 1 as number };`,
    'base.mts': 'export default { b: 2 as number };',
    'setup.ts': '(globalThis as any).ready = true;',
  };
  const options = `extensions: Liftoff.extensions, configFiles: [{ name: '.hacker', path: '.' }]`;
  expect(launch(files, '[env.config[0], globalThis.ready]', { options }).value).toEqual([
    { a: 1, b: 2, preload: './setup' },
    true,
  ]);
});

describe.each(['commonjs', 'module'])('in a %s project', (type) => {
  const tsconfig = {
    compilerOptions: { module: 'node16', target: 'es2022', rootDir: '.', types: [] },
    'ts-node': { transpileOnly: true },
  };
  test.each([
    ['ts-node/register', ['ts-node', 'typescript']],
    ['esbuild-register/dist/node', ['esbuild-register', 'esbuild']],
    ['tsx', ['tsx']],
  ])('an installed %s comes first, and both require and import work', (loader, packages) => {
    const files = {
      'package.json': { type, devDependencies: { [packages[0]]: '*' } },
      'tsconfig.json': tsconfig,
      'hackerfile.ts': withEnum,
      ...installed(...packages),
    };
    for (const config of [REQUIRE, IMPORT]) {
      const { value, error, events } = launch(files, `${config}.default`);
      expect([error ?? value, events], config).toEqual([80, [`loader:success ${loader}`]]);
    }
  });
});
