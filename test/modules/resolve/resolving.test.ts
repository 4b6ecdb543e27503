// Generated layouts, in which Node and tsc's resolver say what each specifier means.
import path from 'node:path';
import fc from 'fast-check';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { loadEach } from '../../support/ways';
import { link, printedBy, project, seeded, write } from '../../support/world';

const LAYOUTS = 40;
const SHAPES = [
  '.ts',
  '.tsx',
  '.js',
  '.mjs',
  '.cjs',
  '.mts',
  '.json',
  '/index.ts',
  '/index.js',
  '/index.json',
  '/lib/main.js',
];
const EXPORTS = [
  undefined,
  './index.js',
  { '.': { import: './i.mjs', require: './index.js' }, './*': './lib/*' },
  {
    '.': { dev: './lib/main.js', default: './index.js' },
    './main': { node: { browser: './no.js' }, default: './lib/main.js' },
  },
  { '.': ['./a%20b.js'], './*.js': './lib/*.js', './main.js': null },
  { 'module-sync': './i.mjs', default: './index.js' },
];
const SPECIFIERS = [
  ...['', '.js', '.ts', '.mjs', '.json', '/', '/index.js'].flatMap((ending) =>
    ['./a', './src/a', '@/a', '/@/a'].map((stem) => stem + ending),
  ),
  ...['a', 'a.js', 'a/', 'a/index.js', 'src/a'],
  ...['kit', 'kit/main', 'kit/main.js', 'kit/lib/main', 'kit/lib/main.js', '#a', '#src/a.js', '#kit', 'self/a'],
];

const shapes = fc.subarray(SHAPES, { maxLength: 4 });
const layout = fc.record({
  inRoot: shapes,
  inSource: shapes,
  inPackage: fc.subarray(['.js', '/index.js']),
  hasMain: fc.boolean(),
  isLinked: fc.boolean(),
  exports: fc.constantFrom(...EXPORTS),
  options: fc.record(
    { baseUrl: fc.constantFrom('.', 'src'), paths: fc.constant({ '@/*': ['./gone/*', './src/*'], '/@/*': ['./*'] }) },
    { requiredKeys: [] },
  ),
});

/** Each file's value is its own path. */
function contentOf(name) {
  if (name.endsWith('.json')) return JSON.stringify(name);
  return /\.m[jt]s$/.test(name)
    ? `export default ${JSON.stringify(name)};`
    : `module.exports = ${JSON.stringify(name)};`;
}

function filesOf({ inRoot, inSource, inPackage, hasMain, isLinked, exports, options }) {
  const kit = isLinked ? 'packages/kit' : 'node_modules/kit';
  const names = [
    ...inRoot.map((shape) => `a${shape}`),
    ...inSource.map((shape) => `src/a${shape}`),
    ...inPackage.map((shape) => `node_modules/a${shape}`),
    ...['index.js', 'i.mjs', 'a b.js', 'lib/main.js'].map((name) => `${kit}/${name}`),
  ];
  return {
    ...Object.fromEntries(names.map((name) => [name, contentOf(name)])),
    ...(hasMain && { 'a/package.json': { main: 'lib/main' } }),
    ...(isLinked && { 'node_modules/kit': link('../packages/kit') }),
    [`${kit}/package.json`]: { exports },
    'package.json': {
      name: 'self',
      exports: { './*': './*.js' },
      imports: { '#a': './a.js', '#src/*': './src/*', '#kit': 'kit' },
    },
    'tsconfig.json': { compilerOptions: options },
  };
}

/** A module that gives the value behind each specifier. */
function probeOf(way) {
  const load =
    way === 'import' ? "import(name, name.endsWith('.json') ? { with: { type: 'json' } } : {})" : 'require(name)';
  const values = `(async () => {
    const values = {};
    for (const name of ${JSON.stringify(SPECIFIERS)}) {
      try {
        const value = await ${load};
        values[name] = value.default ?? value;
      } catch (error) {
        values[name] = { code: error.code };
      }
    }
    return values;
  })()`;
  return way === 'import' ? `export default ${values};` : `module.exports = ${values};`;
}

function tscAnswer(specifier, cwd, options, way) {
  const given = {
    ...options,
    moduleResolution: 'bundler',
    module: 'preserve',
    allowJs: true,
    jsx: 'react',
    resolveJsonModule: true,
  };
  const parsed = { ...ts.convertCompilerOptionsFromJson(given, cwd).options, pathsBasePath: cwd };
  const mode = way === 'import' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
  const { resolvedModule } = ts.resolveModuleName(specifier, `${cwd}/c.ts`, parsed, ts.sys, undefined, undefined, mode);
  return resolvedModule && path.relative(cwd, resolvedModule.resolvedFileName);
}

/** tsc has the word on aliases and sources, Node on the rest, and tsc again where Node finds nothing. */
function judge(specifier, byNode, byTsc) {
  const isOwn = byTsc !== undefined && !/^(?:node_modules|packages)\//.test(byTsc);
  const isAlias = isOwn && !/^(?:[.#]|self)/.test(specifier);
  const isSource = isOwn && /\.m?tsx?$/.test(byTsc) && !specifier.startsWith('self');
  return isAlias || isSource || typeof byNode !== 'string' ? byTsc : byNode;
}

/** Node 22.17 calls a missing folder a missing module, where the releases around it call it a folder. */
const hasOddCode = (specifier) => specifier.endsWith('/') && process.versions.node.startsWith('22.17.');

test.each([
  ['import', []],
  ['require', []],
  ['import', ['--conditions=dev', '--preserve-symlinks']],
  ['require', ['--conditions=dev', '--preserve-symlinks']],
])("%s %j gives Node's and tsc's answers", (way, nodeArgs) => {
  const layouts = fc.sample(layout, seeded(LAYOUTS));
  const [ours, theirs] = way === 'import' ? ['c.mts', 'c.mjs'] : ['c.cts', 'c.cjs'];
  const folders = layouts.map((each) =>
    write(project(filesOf(each)), { [ours]: probeOf(way), [theirs]: probeOf(way) }),
  );
  const outcomes = loadEach(
    'load',
    folders.map((cwd) => `${cwd}/${ours}`),
    { nodeArgs },
  );
  const all = `Promise.all(${JSON.stringify(folders)}.map(async (cwd) => (await import(cwd + '/${theirs}')).default))`;
  const byNode = printedBy([
    ...nodeArgs,
    '--no-warnings',
    '-e',
    `${all}.then((values) => console.log(JSON.stringify(values)))`,
  ]);

  let judged = 0;
  for (const [index, cwd] of folders.entries()) {
    for (const specifier of SPECIFIERS) {
      const nodesAnswer = byNode[index][specifier];
      const expected = judge(specifier, nodesAnswer, tscAnswer(specifier, cwd, layouts[index].options, way));
      const actual = (outcomes[index].error ?? outcomes[index].value)[specifier];
      const context = `${specifier} in ${JSON.stringify(layouts[index])}`;
      // Where neither finds a file we may guess. If we find none either, the error is Node's.
      if (expected) expect(actual, context).toBe(expected);
      else if (typeof actual !== 'string' && !hasOddCode(specifier)) expect(actual, context).toEqual(nodesAnswer);
      judged += Number(expected !== undefined);
    }
  }
  expect(judged).toBeGreaterThan(layouts.length * 10);
});
