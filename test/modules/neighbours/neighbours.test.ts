import Module from 'node:module';
import { describe, expect, test } from 'vitest';
import { IMPORT, launch, REQUIRE } from '../../support/launch';
import { HAS_SOUND_SYNC_HOOKS, HAS_SYNC_HOOKS } from '../../support/releases';
import { installed, link, node, project, script } from '../../support/world';

const config = { 'package.json': {}, 'hackerfile.ts': 'export default 1 as number;' };
const valueOf = ({ error, value }) => error ?? value;
const isAtLeast = (version) => process.versions.node.localeCompare(version, 'en', { numeric: true }) >= 0;

test("a dependency's require('./lib') keeps meaning its folder", () => {
  const dependency = project({
    'index.js': "module.exports = require('./lib');",
    'lib.ts': 'export default 0;',
    'lib/index.js': 'module.exports = 1;',
  });
  expect(valueOf(launch(config, `require('${dependency}')`))).toBe(1);
});

test.each(['hackerfile.ts', 'hackerfile.json', 'hackerfile.yaml'])(
  'beside a %s, imported CommonJS keeps require.cache',
  (name) => {
    const files = { [name]: '{}', 'plain.cjs': 'module.exports = [typeof require.cache, typeof require.extensions];' };
    expect(valueOf(launch(files, `(await import(env.cwd + '/plain.cjs')).default`))).toEqual(['object', 'object']);
  },
);

test.runIf('getSourceMapsSupport' in Module)('packages do not pay for the source maps', () => {
  const support = valueOf(launch(config, `(${REQUIRE}, require('node:module').getSourceMapsSupport())`));
  expect(support).toEqual({ enabled: true, nodeModules: false, generatedCode: false });
});

test.runIf(process.features.typescript)(
  "the tool's own TypeScript stays with Node, also when the config imports it",
  () => {
    const tool = project({
      'package.json': { type: 'module' },
      'own.ts': 'export const hasRequire: string = typeof require;',
    });
    const options = { before: `process.argv[1] = '${tool}/bin.js';` };
    const files = {
      'package.json': { type: 'module' },
      'hackerfile.ts': "export { hasRequire } from './tool/own.ts';",
      tool: link(tool),
    };
    for (const body of [`(await import('${tool}/own.ts'))`, `require('${tool}/own.ts')`, REQUIRE, IMPORT]) {
      expect(valueOf(launch(files, `${body}.hasRequire`, options)), body).toBe('undefined');
    }
  },
);

test.each(['commonjs', 'module'])("in a %s project, Node's import() gets live bindings", (type) => {
  const files = {
    'package.json': { type },
    'hackerfile.ts': "export * from './count';",
    'count.ts': 'export let n = 0;\nexport const add = () => n++;',
  };
  expect(valueOf(launch(files, `(${IMPORT}.add(), ${IMPORT}.n)`))).toBe(1);
});

test('import() of a config that pauses before it requires an ES module does not hang', () => {
  const files = {
    'hackerfile.ts':
      "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);\nimport n from './a.mjs';\nexport default n;",
    'a.mjs': "export { default } from './b.mjs';",
    'b.mjs': 'export default 1;',
  };
  expect(valueOf(launch(files, `${IMPORT}.default`))).toBe(1);
});

test.each(["load('c.ts')", "loadAsync('c.ts')", "loadAsync('b.js')"])(
  '%s of JavaScript prints nothing of its own',
  (call) => {
    const cwd = project({
      'package.json': {},
      'c.ts': "import './a.mjs';\nimport './b.js';",
      'a.mjs': '',
      'b.js': 'export {};',
    });
    expect(node([script(`new Liftoff({ name: 'a' }).${call};`)], { cwd })).toMatchObject({ status: 0, stderr: '' });
  },
);

test('a TypeScript config may be a folder', () => {
  const files = {
    'hackerfile.ts/index.ts': "export { default } from './a';",
    'hackerfile.ts/a.ts': 'export default 1;',
  };
  expect(valueOf(launch(files, `[${IMPORT}.default, ${REQUIRE}.default]`))).toEqual([1, 1]);
});

describe.each(['commonjs', 'module'])('in a %s project', (type) => {
  const tsconfig = {
    compilerOptions: { module: 'node16', target: 'es2022', rootDir: '.', types: [] },
    'ts-node': { transpileOnly: true },
  };
  // Every one of these loaders leaves out our runtime.
  const source = 'enum E { A = 1 }\nexport default [E.A, typeof __liftoff];';

  test.each([
    ['tsx', ['--import', 'tsx'], ['tsx']],
    ['jiti', ['--import', 'jiti/register'], ['jiti']],
    ...(type === 'module' ? [['ts-node', ['--loader', 'ts-node/esm'], ['ts-node', 'typescript']]] : []),
  ])('%s, given to node, keeps the files that it serves', (_name, flags, packages) => {
    const files = {
      'package.json': { type },
      'tsconfig.json': tsconfig,
      'hackerfile.ts': source,
      ...installed(...packages),
    };
    const body = `[${IMPORT}.default].map((value) => value.default ?? value)[0]`;
    expect(valueOf(launch(files, body, { nodeArgs: ['--no-warnings', ...flags] }))).toEqual([1, 'undefined']);
    expect(valueOf(launch(files, `${REQUIRE}.default[0]`, { nodeArgs: ['--no-warnings', ...flags] }))).toBe(1);
  });

  test.each([
    ['a type error that it finds', "(globalThis as any).runs++;\nexport const port: number = 'text';", /TS2322/, 0],
    ['what the config throws', "(globalThis as any).runs++;\nthrow new Error('own');\nexport {};", /^own$/, 1],
  ])('under ts-node, %s reaches the tool, and nothing runs again', (_name, source, message, runs) => {
    const files = {
      'package.json': { type },
      'tsconfig.json': {
        compilerOptions: { lib: ['es5'], types: [], skipLibCheck: true },
        'ts-node': { moduleTypes: { '*.ts': 'cjs' } },
      },
      'hackerfile.ts': source,
      ...installed('ts-node', 'typescript'),
    };
    const body = `await (async () => ${REQUIRE})().catch((error) => [error.message, runs])`;
    const { value, events } = launch(files, body, { before: 'globalThis.runs = 0;' });
    expect(events).toEqual(['loader:success ts-node/register']);
    expect(value).toEqual([expect.stringMatching(message), runs]);
  });

  test('ts-node works under "module": "esnext"', () => {
    const files = {
      'package.json': { type },
      'tsconfig.json': {
        ...tsconfig,
        compilerOptions: { ...tsconfig.compilerOptions, module: 'esnext', moduleResolution: 'bundler' },
      },
      'hackerfile.ts':
        "import { word } from './word';\ninterface A {\n}\nexport default [word, new Error().stack.match(/ts:(\\d+)/)[1]];",
      'word.ts': "export const word: string = 'found';",
      ...installed('ts-node', 'typescript'),
    };
    for (const way of [REQUIRE, IMPORT]) expect(valueOf(launch(files, `${way}.default`)), way).toEqual(['found', '4']);
  });
});

test.runIf(isAtLeast('24'))('a synchronous hook given to node keeps its files under require too', () => {
  const hook = `require('node:module').registerHooks({ load: (url, context, next) =>
    url.endsWith('.ts') ? { format: 'commonjs', source: 'exports.default = "mine"', shortCircuit: true } : next(url, context) });`;
  expect(
    valueOf(launch({ ...config, 'hook.cjs': hook }, `${REQUIRE}.default`, { nodeArgs: ['-r', './hook.cjs'] })),
  ).toBe('mine');
});

test.each([
  [{ devDependencies: { tailwindcss: '3' } }, 'liftoff-ts/typescript'],
  [{ devDependencies: { sucrase: '3' } }, 'sucrase/register/ts'],
])('an installed sucrase is used only by a project that depends on it: %j', (manifest, loader) => {
  const { value, events } = launch(
    { ...config, 'package.json': manifest, ...installed('sucrase') },
    `${REQUIRE}.default`,
  );
  expect([value, events]).toEqual([1, [`loader:success ${loader}`]]);
});

describe('tsx', () => {
  const counted = 'export const n = (globalThis.runs = (globalThis.runs ?? 0) + 1);';

  test('is passed over if only another package depends on it', () => {
    expect(launch({ ...config, ...installed('tsx') }, `${REQUIRE}.default`)).toMatchObject({
      value: 1,
      events: ['loader:success liftoff-ts/typescript'],
    });
  });

  test('gets no file that calls import.meta.resolve', () => {
    const files = {
      'package.json': { devDependencies: { tsx: '4' } },
      'hackerfile.ts': "export default import.meta.resolve('node:fs');",
      ...installed('tsx'),
    };
    expect(valueOf(launch(files, `${REQUIRE}.default`))).toBe('node:fs');
  });

  test('gets no ES module, so that each runs once', () => {
    const files = {
      'package.json': { type: 'module', devDependencies: { tsx: '4' } },
      'hackerfile.ts': `import { n } from './n.js';\nimport { n as again } from './via.mjs';
        export default [n, again, import.meta.resolve('./n.js').endsWith('/n.js')];`,
      'n.js': counted,
      'via.mjs': "export { n } from './n.js';",
      ...installed('tsx'),
    };
    const body = `[${REQUIRE}.default, ${IMPORT}.default, (await import(env.cwd + '/n.js')).n]`;
    expect(valueOf(launch(files, body))).toEqual([[1, 1, true], [1, 1, true], 1]);
  });
});

test.each(['commonjs', 'module'])('in a %s project, a handler that compiles nothing is no loader', (type) => {
  const before = `const plain = require.extensions['.js']; require.extensions['.ts'] = (...all) => plain(...all);`;
  const files = {
    'package.json': { type },
    'hackerfile.ts': "export { default } from './e';",
    'e.ts': 'enum E { A = 1 }\nexport default E.A;',
  };
  for (const way of [REQUIRE, IMPORT]) expect(valueOf(launch(files, `${way}.default`, { before })), way).toBe(1);
});

test.each([
  ['while it runs', 'export const value = load(task).word;', '.value'],
  ['in a task', 'export const build = () => load(task).word;', '.build()'],
])('what a package loads for a config %s is ours, wherever it is', (_when, source, use) => {
  const shared = project({
    'task.ts': "export { word } from './word';",
    'word.ts': "export const word: string = 'found';",
  });
  const files = {
    'package.json': {},
    'node_modules/load-one/index.js': 'module.exports = (file) => require(file);',
    'hackerfile.ts': `import load from 'load-one';\nconst task = '${shared}/task.ts';\n${source}`,
  };
  for (const way of [REQUIRE, IMPORT]) expect(valueOf(launch(files, way + use)), way).toBe('found');
});

test("a JavaScript main config keeps Node's rules, also beside a TypeScript one", () => {
  const files = {
    'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./*'] } } },
    'hackerfile.js': "require('@/a');",
    'a.js': '',
    'other.ts': "import '@/a';",
  };
  expect(launch(files, `(app.load('other.ts'), ${REQUIRE})`).error.code).toBe('MODULE_NOT_FOUND');
});

// Where `require` waits for the hooks thread, JavaScript that Node imports is left to Node.
test.skipIf(HAS_SYNC_HOOKS && !HAS_SOUND_SYNC_HOOKS)(
  "JavaScript that the tool imports has the config's rules, and shares its modules",
  () => {
    const files = {
      'package.json': { type: 'module' },
      'hackerfile.ts': "export { list } from './list.js';",
      'list.js': "import { word } from './word.ts';\nexport const list = [word];",
      'pack.js': "import { list } from './list.js';\nimport './more.js';\nlist.push('pack');",
      'more.js': "import { list } from './list';\nlist.push('more');",
      'word.ts': "export const word: string = 'base';",
    };
    for (const way of [REQUIRE, IMPORT]) {
      const body = `[${way}.list, await import(env.cwd + '/pack.js')][0]`;
      expect(valueOf(launch(files, body)), way).toEqual(['base', 'more', 'pack']);
    }
  },
);

test('a missing package is reported at its import, also while import hooks are installed', () => {
  const files = { 'package.json': { type: 'module' }, 'hackerfile.ts': "\nimport 'gone';" };
  for (const way of [REQUIRE, IMPORT]) {
    const { error } = launch(files, way);
    expect(error.code, way).toBe('ERR_MODULE_NOT_FOUND');
    expect(error.stack, way).toContain('hackerfile.ts:2:');
  }
});

test("the stack of a tool's own missing import does not hold the text of the hooks", () => {
  const { error } = launch(config, "await import(env.cwd + '/missing.js')");
  expect(error.code).toBe('ERR_MODULE_NOT_FOUND');
  expect(error.stack).not.toContain('data:text/javascript');
});

test.each([
  [
    'a sandbox',
    "const Module = require('module'); Module.register = Module.registerHooks = () => { throw new Error('no'); };",
  ],
  ['a preload that cannot run in a thread', "process.chdir('.');"],
])('where %s refuses import hooks, require still loads a config', (_name, preload) => {
  const nodeArgs = ['-r', './preload.cjs'];
  expect(valueOf(launch({ ...config, 'preload.cjs': preload }, `${REQUIRE}.default`, { nodeArgs }))).toBe(1);
});

test.each([
  ['a helper', './h.cjs'],
  ['a package', 'kit'],
])('under a config that is not the main one, %s can import() TypeScript', (_name, from) => {
  const loader = 'module.exports = async (url) => (await import(url)).default;';
  const files = {
    'c.ts': `import load from '${from}';\nexport default load(new URL('a.ts', import.meta.url));`,
    'a.ts': 'enum E { A = 1 }\nexport default E.A;',
    'h.cjs': loader,
    'node_modules/kit/index.js': loader,
  };
  expect(valueOf(launch(files, "await app.loadAsync('c.ts')"))).toBe(1);
});

test('a config that the hooks of tsx have run is not run again by load', () => {
  const files = {
    'package.json': { type: 'module' },
    'hackerfile.ts': 'export default (globalThis.n = (globalThis.n ?? 0) + 1);',
    ...installed('tsx'),
  };
  const body = `[${IMPORT}.default, await app.loadAsync(env.configPath)]`;
  expect(valueOf(launch(files, body, { nodeArgs: ['--no-warnings', '--import', 'tsx'] }))).toEqual([1, 1]);
});

test('a config may register import hooks of its own', () => {
  const files = {
    'hackerfile.mts': `import { register } from 'node:module';
      register('./hooks.mjs', import.meta.url);
      export default import('virtual:one').then((all) => all.default);`,
    'hooks.mjs': `export const resolve = (name, context, next) =>
      name === 'virtual:one' ? { url: 'data:text/javascript,export default 1', shortCircuit: true } : next(name, context);`,
  };
  for (const way of [REQUIRE, IMPORT]) expect(valueOf(launch(files, `await ${way}.default`)), way).toBe(1);
});
