import { describe, expect, test } from 'vitest';
import { COMPILES } from '../../support/compiles';
import { compareRows, loadEach, WAYS } from '../../support/ways';
import { IS_STRESS, installed, link, project } from '../../support/world';

const options = (compilerOptions) => ({ 'tsconfig.json': { compilerOptions } });
const failure = (pattern) => expect.objectContaining({ message: expect.stringMatching(pattern) });
const overridden =
  'class Base { port = 80 }\nclass Site extends Base { port!: number }\nexport default String(new Site().port);';

const EITHER = {
  'an @ in a template': [{ 'c.ts': "const [u, h] = ['me', 'db'];\nexport default `pg://${u}@${h}`;" }, 'pg://me@db'],
  'require in a name': [
    { 'c.ts': "import './requireAuth';\nexport const a = 1, b = 2;\nexport default a + b;", 'requireAuth.ts': '' },
    3,
  ],
  'lines in a template': [{ 'c.ts': 'export default `a\n  b ${\n1}\n\n`;' }, 'a\n  b 1\n\n'],
  'a barrel with types in it': [
    {
      'c.ts': "import { a, b, inner } from './lib';\nexport default [a, b, inner.a];",
      'lib/index.ts': "export * from './a';\nexport { Shape, b } from './b';\nexport * as inner from './a';",
      'lib/a.ts': "export const a = 'a', b = 'hidden';",
      'lib/b.ts': "export interface Shape {}\nexport const b = 'b';",
    },
    ['a', 'b', 'a'],
  ],
  'an enum that counts on from an imported one': [
    {
      'c.ts': "import { E } from './e';\nenum F { X = E.B, Y, Z }\nexport default [F.Y, F.Z, F[3]];",
      'e.ts': 'export enum E { A = 1, B }',
    },
    [3, 4, 'Y'],
  ],
  'an enum with members from an imported string enum': [
    {
      'c.ts': "import { E } from './e';\nenum F { X = E.A, Y = E.A + '!', Z = E['N'] }\nexport default { ...F };",
      'e.ts': "export enum E { A = 'a', N = 1 }",
    },
    { X: 'a', Y: 'a!', Z: 1, 1: 'Z' },
  ],
  'an enum with a member that is no constant': [
    { 'c.ts': "let s: any = 'a';\nenum F { X = s }\nexport default { ...F };" },
    { X: 'a', a: 'X' },
  ],
  'a function named exports': [
    { 'c.ts': 'export const a = 1;\nexport default (function exports() { return a; })();' },
    1,
  ],
  'exported names beside an inner variable named exports': [
    {
      'c.ts': `export let count = 1;
        let other = 0;
        export { other };
        const add = ({ exports }: { exports: number }) => { count += exports; other = count; };
        for (const exports of [2]) add({ exports });
        export default [count, other];`,
    },
    [3, 3],
  ],
  'a path that only gives a package its types': [
    {
      'c.ts': "import n from 'kit';\nexport default n;",
      'kit.d.ts': 'export default function n(): void;',
      'node_modules/kit/index.js': 'module.exports = 3;',
      ...options({ paths: { kit: ['./kit.d.ts'] } }),
    },
    3,
  ],
  'namespaces that merge': [
    {
      'c.ts':
        'namespace N { export let a = 1; }\nnamespace N.M { export const b = ++a; }\nexport default [N.a, N.M.b];',
    },
    [2, 2],
  ],
  'standard decorators and accessor': [
    {
      'c.ts': `const twice = (_: unknown, context: ClassAccessorDecoratorContext) => ({ init: (n: number) => n * 2 });
        class A { @twice accessor n = 4 }
        export default new A().n;`,
    },
    8,
  ],
  'parameter decorators and metadata': [
    {
      'c.ts': `import 'reflect-metadata';
        import { Db, Options } from './db';
        const seen: unknown[] = [];
        const Inject = (_: object, _key: unknown, index: number) => void seen.push(index);
        class Service { constructor(@Inject readonly db: Db, options: Options, name: string) {} }
        export default [seen, Reflect.getMetadata('design:paramtypes', Service).map((type) => type.name)];`,
      'db.ts': 'export class Db {}\nexport interface Options {}',
      ...options({ experimentalDecorators: true, emitDecoratorMetadata: true }),
      ...installed('reflect-metadata'),
    },
    [[0], ['Db', 'Object', 'String']],
  ],
  using: [
    {
      'c.ts':
        "const log: string[] = [];\n{ using r = { [Symbol.dispose]: () => log.push('closed') }; log.push('used'); }\nexport default log;",
    },
    ['used', 'closed'],
  ],
  'a JSX pragma': [
    {
      'c.tsx': "/** @jsx h */\nimport { h } from './h';\nexport default <a b />;",
      'h.ts': 'export const h = (...all) => all;',
    },
    ['a', { b: true }],
  ],
  'the automatic JSX runtime': [
    {
      'c.tsx': 'export default <a />;',
      'node_modules/view/jsx-runtime.js': 'exports.jsx = (tag) => tag;',
      ...options({ jsx: 'react-jsx', jsxImportSource: 'view' }),
    },
    'a',
  ],
  'import = and export =': [{ 'c.ts': "import n = require('./n');\nexport default n;", 'n.ts': 'export = 5;' }, 5],
  'fields are assigned before ES2022': [{ 'c.ts': overridden, ...options({ target: 'ES2021' }) }, '80'],
  'fields are defined from ES2022': [{ 'c.ts': overridden, ...options({ target: 'ES2022' }) }, 'undefined'],
  'useDefineForClassFields beats the target': [
    { 'c.ts': overridden, ...options({ target: 'ESNext', useDefineForClassFields: false }) },
    '80',
  ],
  'the referenced tsconfig that includes the file': [
    {
      'c.ts': `import '@/a';\nimport '~/a';\n${overridden}`,
      'src/a.ts': '',
      'tsconfig.json': {
        files: [],
        references: [{ path: './app' }, { path: './node.json' }],
        compilerOptions: { paths: { '~/*': ['./src/*'] } },
      },
      'app/tsconfig.json': { include: ['../src'] },
      'node.json': { include: ['c.ts'], compilerOptions: { target: 'es2020', paths: { '@/*': ['./src/*'] } } },
    },
    '80',
  ],
  'its own require, __dirname and exports': [
    {
      'c.ts': `import { createRequire } from 'node:module';
        import path from 'node:path';
        import { own } from './own';
        const require = createRequire(import.meta.url), __dirname = path.dirname(import.meta.filename);
        export default [require('./n.json'), __dirname === import.meta.dirname, own];`,
      'own.ts': "const exports = ['e'];\nexport const own = exports;",
      'n.json': '7',
    },
    [7, true, ['e']],
  ],
  "CommonJS's variables, named JSON imports and unlisted names": [
    {
      'c.ts':
        "import { v } from './v.json';\nimport { made } from './made.cjs';\nexport default [v, made(), typeof __dirname, require('./v.json').v];",
      'v.json': { v: 1 },
      'made.cjs': 'module.exports = new (class { made() { return 2; } })();',
    },
    [1, 2, 'string', 1],
  ],
  'package.json imports lead to the source': [
    {
      'c.ts': "import a from '#src/a.js';\nimport b from '#built';\nexport default [a, b];",
      'package.json': { imports: { '#src/*': './src/*', '#built': './out/b.js' } },
      'src/a.ts': 'export default 1;',
      'src/b.ts': 'export default 2;',
      ...options({ outDir: 'out', rootDir: 'src' }),
    },
    [1, 2],
  ],
  "a workspace's exports lead to its source": [
    {
      'c.ts': "import { a } from '@site/kit';\nimport { b } from '@site/kit/b';\nexport default [a, b];",
      'kit/package.json': { type: 'module', exports: { '.': './src/index.js', './b': { import: './dist/b.js' } } },
      'kit/tsconfig.json': { compilerOptions: { outDir: 'dist' } },
      'kit/src/index.ts': 'export enum E { A = 1 }\nexport const a = E.A;',
      'kit/src/b.ts': 'export const b: number = 2;',
      'node_modules/@site/kit': link('../../kit'),
    },
    [1, 2],
  ],
  "a package's file without its extension, and what was built before its source": [
    {
      'c.ts': "import n from 'kit/theme';\nexport default n;",
      'node_modules/kit/theme.js': 'module.exports = 3;',
      'node_modules/kit/theme.ts': 'export default 0;',
    },
    3,
  ],
  'JavaScript between two TypeScript files': [
    {
      'c.ts':
        "import { state } from './a.mjs';\nimport { state as same } from './state';\nexport default state === same;",
      'a.mjs': "export * from './b.mjs';",
      'b.mjs': "export { state } from './state.ts';",
      'state.ts': 'enum E { A }\nexport const state = { E };',
    },
    true,
  ],
  "an imported file's own error": [
    {
      'c.ts': "import { url } from './db';\nexport default url;",
      'db.ts': "throw new Error('DB_URL is not set');\nexport const url = 1;",
    },
    failure(/DB_URL is not set/),
  ],
  "an imported file's syntax error": [
    { 'c.ts': "import { a } from './a';\nexport default a;", 'a.ts': '\nexport const a = ;' },
    failure(/a\.ts:2:18/),
  ],
  'JavaScript helpers leave out extensions and use aliases': [
    {
      'c.ts': "import { a } from '@/a';\nimport b from './b.cjs';\nexport default [a, b];",
      'src/a.mjs': "export { word as a } from './word';",
      'src/word.mjs': "export const word = 'a';",
      'b.cjs': "module.exports = require('./deep.cjs');",
      'deep.cjs': "module.exports = [require('@/b.js').b, require('./src/a.mjs').a];",
      'src/b.ts': "export const b: string = 'b';",
      ...options({ paths: { '@/*': ['./src/*'] } }),
    },
    ['a', ['b', 'a']],
  ],
  'a .jsx file': [
    {
      'c.ts': "export { default } from './v';",
      'v.jsx': "import { h } from './h';\nexport default <p />;",
      'h.ts': 'export const h = (tag) => tag;',
      ...options({ jsxFactory: 'h' }),
    },
    'p',
  ],
  'a config beside a tool.json, under baseUrl': [
    {
      'c.ts': "import word from 'doc';\nexport default word;",
      'doc.json': {},
      'node_modules/doc/index.js': 'module.exports = 1;',
      ...options({ baseUrl: '.' }),
    },
    1,
  ],
  'TypeScript 5 has its own defaults': [
    {
      'c.ts': `let seen = '';
        Reflect.metadata = (_, type) => () => void (seen = type.name);
        class User { @(() => {}) name!: string | null }
        delete Reflect.metadata;
        export default [seen, Object.keys(new User())];`,
      'node_modules/typescript/package.json': { version: '5.9.3' },
      ...options({ experimentalDecorators: true, emitDecoratorMetadata: true }),
    },
    ['String', []],
  ],
  'an alias that leads to a package leaves it its main': [
    {
      'c.ts': "import name from 'box';\nexport default name;",
      'node_modules/box/package.json': { main: 'out/box' },
      'node_modules/box/out/box.js': "module.exports = 'main';",
      'node_modules/box/index.js': "module.exports = 'index';",
      ...options({ baseUrl: '.', paths: { '*': ['node_modules/*'] } }),
    },
    'main',
  ],
  ...Object.fromEntries(
    [
      ['import();', /c\.ts:1:22: import\(\) takes/],
      ["import('a', {}, 3);", /import\(\) takes/],
      ['import(...all);', /import\(\) takes/],
      ["new import('a');", /c\.ts:1:\d+: /],
      ['import.meta = 1;', /cannot be assigned/],
      ['import.meta++;', /cannot be assigned/],
      ['for (import.meta of []);', /cannot be assigned/],
      ['import.mate;', /Did you mean import\.meta/],
      ["import.source('a');", /source imports/],
    ].map(([statement, reason]) => [statement, [{ 'c.ts': `function never() { 1;${statement} }` }, failure(reason)]]),
  ),
  'a source import': [{ 'c.ts': "import source a from './a.wasm';" }, failure(/c\.ts:1:15: source imports/)],
  'a default import of CommonJS that has no default export': [
    {
      'c.ts':
        "import a from './a.cjs';\nimport b, { version } from './b.cjs';\nimport t from './t/t';\nexport default [a.version, b.version, version, t.n];",
      'a.cjs': "Object.defineProperty(exports, '__esModule', { value: true });\nexports.version = 8;",
      'b.cjs': 'exports.__esModule = true;\nexports.version = 9;',
      't/t.ts': 'export const n = 1;',
      't/package.json': {},
    },
    [8, 9, 9, 1],
  ],
  ...Object.fromEntries(
    [true, false].map((esModuleInterop) => [
      `a default import of JSON is the whole file, with esModuleInterop ${esModuleInterop}`,
      [
        {
          'c.ts': "import a from './a.json';\nimport b from './b.json';\nexport default [a, b];",
          'a.json': { default: 1, production: 2 },
          'b.json': { __esModule: true, default: 1 },
          ...options({ esModuleInterop }),
        },
        [
          { default: 1, production: 2 },
          { __esModule: true, default: 1 },
        ],
      ],
    ]),
  ),
  'a static import keeps its attributes and its query': [
    {
      'c.ts': `import one from 'data:application/json,1' with { type: 'json' };
        import { n as a } from './n.ts?a';\nimport { n as b } from './n.ts?b';\nexport default [one, a, b];`,
      'n.ts': 'export const n = (globalThis[__filename] = (globalThis[__filename] ?? 0) + 1);',
    },
    [1, 1, 2],
  ],
  'a JavaScript helper imports JSON with no attribute': [
    { 'c.ts': "export { default } from './h.mjs';", 'h.mjs': "export { default } from './d.json';", 'd.json': [1] },
    [1],
  ],
  'names that hide an import': [
    {
      'c.ts': `import { a, unused } from './a';\nimport { gone } from './gone';
        const seen: unknown[] = [];
        const see = (value: unknown) => seen.push(value);
        ((a) => see(a))(2);
        { const { a = 3 } = {}; see(a); }
        (function (b = a) { var a = 4; see([b, a]); })();
        try { throw 5; } catch (a) { see(a); }
        for (const a of [6]) see(a);
        see(new (class { [a](a: number, gone: typeof unused) { return [a, gone]; } })()[1](7, 8));
        { function a() { return 9; } see(a()); }
        a: for (const { a: b } of [{ a }]) { see(b); break a; }
        export default seen;`,
      'a.ts': 'export const a = 1, unused = 0;',
    },
    [2, 3, [1, 4], 5, 6, [7, 8], 9, 1],
  ],
  'code with no semicolons': [
    {
      'c.ts': `import { f, o } from './a'
        export let n = 1 as number
        f()
        o.f()
        n++
        [1].forEach(f)
        n = n + 1 as number
        export const g = () => {}
        (() => n++)()
        if (n) f()
        else n--
        export default [n, o.calls] satisfies unknown`,
      'a.ts': 'export const o = { calls: 0, f() { o.calls++ } }\nexport const f = () => o.f()',
    },
    [4, 4],
  ],
  'exports stay live, however they are written': [
    {
      'c.ts': "import * as all from './a';\nall.change();\nexport default { ...all, change: 0 };",
      'a.ts': `export let a = 1, { b, c = b } = { b: a + 1 };
        let d = 1;\nexport { d, d as e, a as f };
        export function change() { [a = 5, d] = [undefined, 6]; ({ b } = { b: 7 }); (c as number)++; }`,
    },
    { a: 5, b: 7, c: 3, d: 6, e: 6, f: 5, change: 0 },
  ],
  'a list of exports with types in it': [
    {
      'c.ts': "import * as all from './a';\nexport default Object.keys(all);",
      'a.ts':
        "import type { B } from './gone';\ninterface A {}\ntype C = 1;\nconst C = 1;\nexport { A, B, C };\nexport default A;",
    },
    ['C'],
  ],
  'an import of an unknown type': [
    { 'c.ts': "import d from './d.json' with { type: 'css' };\nexport default d;", 'd.json': {} },
    failure(/css/),
  ],
  'export = runs last': [
    { 'c.ts': "import n = require('./n');\nexport default n;", 'n.ts': 'export = n;\nconst n = 5;' },
    5,
  ],
  'a missing import': [{ 'c.ts': "import './gone';" }, failure(/Cannot find module .*gone/)],
};

const dual = {
  'c.ts': "import { way } from 'dual';\nexport default way;",
  'node_modules/dual/package.json': {
    exports: { node: { browser: './no.js' }, import: './i.mjs', require: './r.cjs' },
  },
  'node_modules/dual/i.mjs': "export const way = 'import';",
  'node_modules/dual/r.cjs': "exports.way = 'require';",
};
const compiledPackage = {
  'c.ts': "import value from 'built';\nexport default value;",
  'node_modules/built/index.js': "Object.defineProperty(exports, '__esModule', { value: true });\nexports.default = 1;",
};
const order = {
  'c.ts': "process.env[__dirname] = 'set';\nimport { seen } from './seen';\nexport default seen;",
  'seen.ts': "export const seen = process.env[__dirname] ?? 'unset';",
};

const ONLY = {
  commonjs: {
    'the require condition': [dual, 'require'],
    esModuleInterop: [compiledPackage, 1],
    'imports run where they stand': [order, 'set'],
    'a namespace has the methods of an instance': [
      {
        'c.ts': "import * as g from './g.cjs';\nexport default g.task();",
        'g.cjs': 'module.exports = new (class { task() { return 1; } })();',
      },
      1,
    ],
    'without esModuleInterop, a namespace is module.exports': [
      {
        'c.ts': "import * as f from './f.cjs';\nexport default f();",
        'f.cjs': 'module.exports = () => 1;',
        ...options({ module: 'commonjs', esModuleInterop: false }),
      },
      1,
    ],
    'under TypeScript 5 a namespace can be called, and a default import still works': [
      {
        'c.ts': `import * as f from './f.cjs';\nimport path, { sep } from 'node:path';\nimport * as g from './g.cjs';
          export default [f(), path.sep === sep, g.default()];`,
        'f.cjs': 'module.exports = () => 1;',
        'g.cjs': 'module.exports = () => 2;',
        'node_modules/typescript/package.json': { version: '5.9.3' },
        ...options({ module: 'commonjs' }),
      },
      [1, true, 2],
    ],
    'a plain script is not strict': [
      { 'c.ts': 'Object.freeze(process.versions.node).a = 1;\nexports.__esModule = true;\nexports.default = 1;' },
      1,
    ],
    'a variable named await': [
      { 'c.ts': 'const await = (n: number) => n + 1;\nexports.__esModule = true;\nexports.default = await (1);' },
      2,
    ],
    'require.resolve follows paths': [
      {
        'c.ts': "export default require.resolve('@/a') === __dirname + '/src/a.ts';",
        'src/a.ts': '',
        ...options({ paths: { '@/*': ['./src/*'] } }),
      },
      true,
    ],
  },
  module: {
    'the import condition': [dual, 'import'],
    "a CommonJS package's default is module.exports": [compiledPackage, { default: 1 }],
    "CommonJS's values are copied once": [
      {
        'c.ts': "import { n, add } from './n.cjs';\nadd();\nexport default n;",
        'n.cjs': 'exports.n = 0;\nexports.add = () => exports.n++;',
      },
      0,
    ],
    'a name that a barrel misspells': [
      {
        'c.ts': "import { prot } from './b';\nexport default prot;",
        'b.ts': "export { prot } from './a';",
        'a.ts': 'export const port = 1;',
      },
      failure(/'.\/a' does not provide[^]*b\.ts/),
    ],
    'imports run first': [order, 'unset'],
    'a namespace is the true one': [
      {
        'c.ts': "import * as y from './y.mjs';\nexport default Object.keys(y);",
        'y.mjs': "const a = () => {};\nexport { a, a as default, a as 'module.exports' };",
      },
      ['a', 'default', 'module.exports'],
    ],
    'an imported function has no this, and a default one its name': [
      {
        'c.ts': "import f from './f';\nexport default [f(), f``, f.name];",
        'f.ts': 'export default function (this: unknown) { return typeof this; }',
      },
      ['undefined', 'undefined', 'default'],
    ],
    "V8's words for a bad call are the user's": [
      { 'c.ts': "import { all } from './a';\nall.run();", 'a.ts': 'export const all = {};' },
      failure(/(?:^|: )all\.run is not a function/),
    ],
    'every way to call an import': [
      {
        'c.ts': `import { f, A, o, none } from './a';
          class B extends o.mix(A) {}
          export default [f?.(), (f as any)(), f!(), o.f(), o?.f(), none?.a.b(), none?.().a, new A().n, new (o.mix(A))().n, new B().n, eval('f()')];`,
        'a.ts': `export function f(this: unknown) { return typeof this; }
          export class A { n = 1 }
          export const o = { f, mix: (base) => base }, none = undefined;`,
      },
      ['undefined', 'undefined', 'undefined', 'object', 'object', null, null, 1, 1, 1, 'undefined'],
    ],
    'a name from a built-in module is not live': [
      {
        'c.ts': `import os, { EOL, arch } from 'node:os';
          const before = arch;
          os.arch = () => arch() + EOL;
          const isKept = arch === before;
          os.arch = before;
          export default isKept;`,
      },
      true,
    ],
    'a type of a package or of Node may be passed on': [
      {
        'c.ts': "export { Options, n as default } from 'kit';\nexport { PathLike } from 'node:fs';",
        'node_modules/kit/package.json': { type: 'module', main: 'index.js' },
        'node_modules/kit/index.js': 'export const n = 1;',
        'node_modules/kit/index.d.ts': 'export interface Options {}',
      },
      1,
    ],
    'an export named "module.exports" is what require gives': [
      { 'c.ts': "export default require('./a');", 'a.ts': "const a = 5;\nexport { a as 'module.exports' };" },
      5,
    ],
    'a name that is not exported': [
      { 'c.ts': "import { prot } from './a';\nexport default prot;", 'a.ts': 'export const port = 1;' },
      failure(/export named 'prot'/),
    ],
    'a getter of CommonJS that throws does not stop a listing of its names': [
      {
        'c.ts': "import * as a from './a.cjs';\nexport default { ...a }.port;",
        'a.cjs':
          "exports.port = 1;\nObject.defineProperty(exports, 'lazy', { enumerable: true, get: () => require('gone') });",
      },
      1,
    ],
    'a name that CommonJS gains later, or that is a type with no declarations': [
      {
        'c.ts':
          "import { init, port } from './a.cjs';\nexport { Options } from './a.cjs';\ninit();\nexport default port;",
        'a.cjs': 'exports.init = () => Object.assign(exports, { port: 1 });',
      },
      1,
    ],
    'a getter of CommonJS runs when its name is used, and not before': [
      {
        'c.ts': "import { init, db } from './a';\ninit();\nexport default db;",
        'a.ts': "export { init, db } from './b.cjs';",
        'b.cjs': 'let port, db;\nmodule.exports = { init: () => (port = 1), get db() { return (db ??= { port }); } };',
      },
      { port: 1 },
    ],
    'a getter that CommonJS passes on does not run until its name is used': [
      {
        'c.ts': "import { one, bad } from './a/a';\nexport const later = () => bad;\nexport default one;",
        'a/package.json': { type: 'commonjs' },
        'a/a.ts': "export const one = 1;\nexport { bad } from '../b.cjs';",
        'b.cjs': "module.exports = { get bad() { throw new Error('too early'); } };",
      },
      1,
    ],
    'a type may be passed on as the default': [
      {
        'c.ts': "import './a';\nexport default 1;",
        'a.ts': "import { Options } from './b';\nexport default Options;",
        'b.ts': 'export interface Options {}',
      },
      1,
    ],
    'a const that a cycle reads too early': [
      { 'c.ts': "import './a';\nexport const n = 1;", 'a.ts': "import { n } from './c';\nconsole.log(n);" },
      failure(/before initialization/),
    ],
  },
};

const WAITING = {
  'await before a bracket, in a file with no import or export': [
    {
      'c.ts': "import './a';\nexport default process.env[__dirname];",
      'a.ts': "await (async () => { await 0; process.env[__dirname] = 'set'; })();",
    },
    'set',
  ],
  'a query makes a new instance': [
    {
      'c.ts':
        "export default (async () => [await import('./n.ts?v=1'), await import('./n.js?v=2'), await import('./n.ts?v=1')].map(({ n }) => n))();",
      'n.ts': 'export const n = (globalThis[__filename] = (globalThis[__filename] ?? 0) + 1);',
    },
    [1, 2, 1],
  ],
  'a query runs a JavaScript module afresh': [
    {
      'c.ts': "export default (async () => [(await import('./t/n.js?1')).n, (await import('./t/n.js?2')).n])();",
      't/package.json': {},
      't/n.js': 'export const n = (globalThis[import.meta.dirname] = (globalThis[import.meta.dirname] ?? 0) + 1);',
    },
    [1, 2],
  ],
  'a namespace lists only what the file exports': [
    {
      'c.ts': "export default Promise.all([import('./t.ts'), import('./d.json')]).then((all) => all.map(Object.keys));",
      't.ts': 'export function lint() {}\nexport const build = 1;',
      'd.json': { a: 1 },
    },
    [
      ['build', 'lint'],
      ['a', 'default'],
    ],
  ],
  'a query reads JSON again': [
    {
      'c.ts': `import fs from 'node:fs';
        const read = async (n: number) => {
          fs.writeFileSync(__dirname + '/n.json', String(n));
          return (await import('./n.json?v=' + n, { with: { type: 'json' } })).default;
        };
        export default read(1).then(async (first) => [first, await read(2)]);`,
    },
    [1, 2],
  ],
  "a failed import() has Node's error": [
    {
      'c.ts': `const names = ['./gone.js', 'gone', './empty', 'kit/secret.js', '#gone', 'node:gone', './bad.ts'];
        export default Promise.all(names.map((name) => import(name).catch(({ name, code }) => name + ' ' + code)));`,
      'empty/': '',
      'bad.ts': 'const a = ;',
      'node_modules/kit/package.json': { exports: './secret.js' },
      'node_modules/kit/secret.js': '',
    },
    [
      'Error ERR_MODULE_NOT_FOUND',
      'Error ERR_MODULE_NOT_FOUND',
      'Error ERR_UNSUPPORTED_DIR_IMPORT',
      'Error ERR_PACKAGE_PATH_NOT_EXPORTED',
      'TypeError ERR_PACKAGE_IMPORT_NOT_DEFINED',
      'Error ERR_UNKNOWN_BUILTIN_MODULE',
      'SyntaxError ERR_INVALID_TYPESCRIPT_SYNTAX',
    ],
  ],
  'nothing runs twice on the way to a top-level await': [
    {
      'c.ts': "import { log } from './log';\nlog.push('c');\nimport { n } from './mid';\nexport default [log, n];",
      'log.ts': 'export const log: string[] = [];',
      'mid.ts': "export { n } from './slow';",
      'slow.ts': 'export const n: number = await 1;',
    },
    [['c'], 1],
  ],
  'a package with top-level await': [
    {
      'c.ts': "import { n } from './barrel';\nexport * from 'slow';\nexport default n;",
      'barrel.ts': "export * from 'slow';",
      'node_modules/slow/package.json': { type: 'module', exports: './index.js' },
      'node_modules/slow/index.js': 'export const n = await 2;',
    },
    2,
  ],
  'import() gives live bindings, and one instance to two callers at once': [
    {
      'c.ts': `export default Promise.all([import('./a.mts'), import('./b.mts'), import('./count')]).then(([a, b, count]) => {
        count.add();
        return [a.seen, b.seen, count.n];
      });`,
      'a.mts': "export { seen } from './shared.mts';",
      'b.mts': "import { seen as early } from './shared.mts';\nexport const seen = early;",
      'shared.mts': "import { one } from './one.mjs';\nexport const seen = one;",
      'one.mjs': 'export const one = 1;',
      'count.ts': 'export let n = 0;\nexport const add = () => n++;',
    },
    [1, 1, 1],
  ],
};

// The rows that the quick compile declines reach tsc anyway. The stress suite sends all of them there.
const compiles = IS_STRESS ? COMPILES : ['quick'];

describe.each(['commonjs', 'module'])('in a %s project', (type) => {
  test.each(WAYS.flatMap((way) => compiles.map((compile) => [way, compile])))(
    '%s gives what tsc and Node give, by the %s compile',
    (way, compile) => {
      const { actual, expected } = compareRows(
        { ...EITHER, ...ONLY[type], ...(way !== 'require' && WAITING) },
        way,
        type,
        compile,
      );
      expect(actual).toEqual(expected);
    },
  );

  test.each(WAYS)('%s gives true lines in a stack', (way) => {
    const fail = "const fail = (): any => { throw new Error('no'); };";
    const sources = [
      `${fail}\nexport const a =\n  // why\n  fail(); // here`,
      `${fail}\ninterface A {\n  a: 1;\n}\nenum B { b, c }\nexport function f() {}\nexport default Math.max(\n  1,\n  fail(), // here\n);`,
      `${fail}\nclass A {\n  constructor(readonly a = 1, readonly b = 2) {}\n  run() {\n    return \`\n\${1}\n\` + fail(); // here\n  }\n}\nnew A().run();`,
      `${fail}\nclass A {\n  @fail() // here\n  a() {\n    console.log();\n  }\n\n  b() {\n    console.log();\n  }\n}`,
    ];
    const files = { 'package.json': { type }, ...options({ experimentalDecorators: true }) };
    const configs = sources.map((source) => `${project({ ...files, 'c.ts': source })}/c.ts`);
    const lines = loadEach(way, configs).map(({ error }) =>
      [...error.stack.matchAll(/c\.ts:(\d+)/g)].slice(0, 2).map(([, line]) => Number(line)),
    );
    expect(lines).toEqual(
      sources.map((source) => [1, source.split('\n').findIndex((line) => line.endsWith('// here')) + 1]),
    );
  });
});

test.each([
  [
    'whose base is missing',
    { extends: ['./kept.json', './.svelte-kit/tsconfig.json'] },
    /extends ".\/.svelte-kit\/tsconfig.json", which does not exist/,
  ],
  ["whose base's base is missing", { extends: './team.json' }, /team\.json extends "@org\/tsconfig"/],
  ['that lacks a comma', '{ "extends": "./kept.json"\n"include": [] }', /tsconfig\.json:2:1: comma expected/],
  [
    'with a bad pattern',
    { extends: './kept.json', compilerOptions: { paths: { '*/*': ['./a'] } } },
    /at most one '\*'/,
  ],
])('a tsconfig %s is a warning, and the rest of it counts', (_name, tsconfig, message) => {
  const cwd = project({
    'c.ts': overridden,
    'tsconfig.json': tsconfig,
    'kept.json': { compilerOptions: { target: 'es2020' } },
    'team.json': { extends: ['@org/tsconfig', './kept.json'] },
  });
  const [{ value, warnings }] = loadEach('require', [`${cwd}/c.ts`]);
  expect([value, warnings]).toEqual(['80', [expect.stringMatching(message)]]);
  expect(warnings[0]).toMatch(/^LIFTOFF_BAD_TSCONFIG/);
});
