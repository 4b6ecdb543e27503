import { expect, test } from 'vitest';
import { node, printedBy, project, ROOT, script } from '../../support/world';

const MODULE = { 'package.json': { type: 'module' } };
const alias = (file) => ({ compilerOptions: { paths: { '@a': [file] } } });

/** Each row is the files, with the config first, and then what is written or removed. `a` goes from 1 to 2. */
const ROWS = {
  'an ES module two imports down': [
    { 'c.js': "export * from './m.js';", 'm.js': "export * from './n.js';", 'n.js': 'export const a = 1;', ...MODULE },
    { 'n.js': 'export const a = 2;' },
  ],
  'an ES module with no type': [
    { 'c.js': "export * from './n.js';", 'n.js': 'export const a = 1;' },
    { 'n.js': 'export const a = 2;' },
  ],
  'an ES module under TypeScript': [
    { 'c.ts': "export * from './n.mjs';", 'n.mjs': 'export const a = 1;' },
    { 'n.mjs': 'export const a = 2;' },
  ],
  'an ES module that CommonJS requires': [
    { 'c.cjs': "exports.a = require('./n.mjs').a;", 'n.mjs': 'export const a = 1;' },
    { 'n.mjs': 'export const a = 2;' },
  ],
  'an ES module that CommonJS imports': [
    { 'c.cjs': "module.exports = import('./n.mjs').then(({ a }) => ({ a }));", 'n.mjs': 'export const a = 1;' },
    { 'n.mjs': 'export const a = 2;' },
  ],
  'CommonJS under two ES modules': [
    { 'c.mjs': "export * from './m.mjs';", 'm.mjs': "export { a } from './n.cjs';", 'n.cjs': 'exports.a = 1;' },
    { 'n.cjs': 'exports.a = 2;' },
  ],
  'JSON that an ES module imports': [
    { 'c.mjs': "export { default } from './n.json' with { type: 'json' };", 'n.json': { a: 1 } },
    { 'n.json': { a: 2 } },
  ],
  'JSON that an ES module requires': [
    {
      'c.mjs':
        "import { createRequire } from 'node:module';\nexport default createRequire(import.meta.url)('./n.json');",
      'n.json': { a: 1 },
    },
    { 'n.json': { a: 2 } },
  ],
  'a file that a package requires': [
    {
      'c.cjs': "exports.a = require('kit')(__dirname + '/n.js');",
      'node_modules/kit/index.js': 'module.exports = (file) => require(file);',
      'n.js': 'module.exports = 1;',
    },
    { 'n.js': 'module.exports = 2;' },
  ],
  "a file that Babel's hook compiles": [
    {
      'c.cjs': `require('${ROOT}/node_modules/@babel/register')({ cache: false, only: [__dirname], presets: ['${ROOT}/node_modules/@babel/preset-env'] });
      exports.a = require('./m').a;`,
      'm.js': "export { a } from './n';",
      'n.js': 'export const a = 1;',
    },
    { 'n.js': 'export const a = 2;' },
  ],
  'a folder that gets a main': [
    { 'c.cjs': "exports.a = require('./n');", 'n/index.js': 'module.exports = 1;', 'n/m.js': 'module.exports = 2;' },
    { 'n/package.json': { main: 'm.js' } },
  ],
  'CommonJS that tsc would refuse': [
    { 'c.cjs': 'exports.a = 01; exports.a || import(name);' },
    { 'c.cjs': 'exports.a = 02; exports.a || import(name);' },
  ],
  'an ES module that looks for require': [
    { 'c.mjs': 'export const a = 1;' },
    { 'c.mjs': "export const a = typeof require === 'undefined' ? 2 : 0;" },
  ],
  'a file that becomes a folder': [
    { 'c.cjs': "exports.a = require('./n');", 'n.js': 'module.exports = 1;' },
    { 'n.js': null, 'n/index.js': 'module.exports = 2;' },
  ],
  'a file that comes before a folder': [
    { 'c.ts': "export * from './n';", 'n/index.ts': 'export const a = 1;' },
    { 'n.ts': 'export const a = 2;' },
  ],
  "an alias in a tsconfig's base": [
    {
      'c.ts': "export * from '@a';",
      'm.ts': 'export const a = 1;',
      'n.ts': 'export const a = 2;',
      'tsconfig.json': { extends: './base.json' },
      'base.json': alias('./m.ts'),
    },
    { 'base.json': alias('./n.ts') },
  ],
  "a package's imports": [
    {
      'c.mjs': "export * from '#a';",
      'm.mjs': 'export const a = 1;',
      'n.mjs': 'export const a = 2;',
      'package.json': { imports: { '#a': './m.mjs' } },
    },
    { 'package.json': { imports: { '#a': './n.mjs' } } },
  ],
  'a type that is added, for TypeScript': [
    {
      'c.ts': "import n from './n.cjs';\nexport const a = n.default ? 2 : 1;",
      'n.cjs': 'exports.__esModule = true; exports.default = 1;',
    },
    MODULE,
  ],
  'a type that is removed, for JavaScript': [
    {
      'c.cjs': "require('./n.js'); exports.a = globalThis[__filename];",
      'n.js': "globalThis[process.cwd() + '/c.cjs'] = this ? 2 : 1;",
      ...MODULE,
    },
    { 'package.json': {} },
  ],
};

const PRELUDE = `
  const fs = require('node:fs'), path = require('node:path');
  const launcher = (config) => new Liftoff({ name: 'hacker', configName: false, configFiles: ['./' + config], settings: { a: { type: 'number' } } });
  const change = (files) => {
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(name), { recursive: true });
      if (text === null) fs.rmSync(name);
      else fs.writeFileSync(name, typeof text === 'string' ? text : JSON.stringify(text));
    }
  };`;

test.each([
  ['reload', '(change(edits), await app.prepareAsync({ reload: true }))'],
  [
    'watch',
    `await new Promise((resolve, reject) => {
      const watcher = app.watch(env).on('error', reject).on('change', (env) => resolve(env, watcher.close()));
      setTimeout(change, 170, edits);
    })`,
  ],
])('%s sees each kind of change', (_name, next) => {
  const rows = Object.entries(ROWS).map(([name, [files, edits]]) => [
    name,
    project({ 'package.json': {}, ...files }),
    Object.keys(files)[0],
    edits,
  ]);
  const bin = script(`${PRELUDE}
    (async () => {
      const values = {};
      for (const [name, cwd, config, edits] of ${JSON.stringify(rows)}) {
        process.chdir(cwd);
        console.error(name);
        const app = launcher(config), env = await app.prepareAsync();
        values[name] = [env.settings.a, (${next}).settings.a];
      }
      console.log(JSON.stringify(values));
    })();`);
  expect(printedBy([bin], { timeout: 30_000 })).toEqual(Object.fromEntries(rows.map(([name]) => [name, [1, 2]])));
});

function reloading(files, body) {
  const bin = script(`${PRELUDE}
    const app = launcher('${Object.keys(files)[0]}');
    const reload = () => app.prepareAsync({ reload: true }).then(({ settings }) => settings.a, ({ message }) => message);
    (async () => console.log(JSON.stringify(await (async () => { ${body} })())))();`);
  return printedBy([bin], { cwd: project(files) });
}

test.each([
  ['c.mjs', 'list.mjs', 'export default [];'],
  ['c.mjs', 'list.cjs', 'module.exports = [];'],
  ['c.ts', 'list.cjs', 'module.exports = [];'],
  ['c.mts', 'list.mjs', 'export default [];'],
])('under %s, an unchanged %s that the tool shares stays the same, also after a failure', (config, name, source) => {
  const text = `import list from './${name}';\nexport const a = list.push(1);`;
  const values = reloading(
    { [config]: text, [name]: source },
    `const list = (await import(process.cwd() + '/${name}')).default;
    const values = [(await app.prepareAsync()).settings.a, await reload()];
    change({ '${config}': 'throw new Error();' });
    await reload();
    change({ '${config}': ${JSON.stringify(text)} });
    return [...values, await reload(), list.length];`,
  );
  expect(values).toEqual([1, 2, 3, 3]);
});

test('a module that the tool requires after the config is shared too', () => {
  const files = {
    'c.cjs': "exports.a = require('./list.cjs').push(1);",
    'list.cjs': 'module.exports = [];',
    'tool.cjs': "require('./list.cjs');",
  };
  expect(reloading(files, "await app.prepareAsync(); require(process.cwd() + '/tool.cjs'); return reload();")).toBe(2);
});

test('a module that could not be parsed loads once it is mended, with no reload', () => {
  const body =
    "await app.loadAsync('c.mjs').catch(() => {}); change({ 'c.mjs': 'export default 2;' }); return app.loadAsync('c.mjs');";
  expect(reloading({ 'c.mjs': 'export default (' }, body)).toBe(2);
});

test('a helper that is not shared runs again, once for all the configs of a reload', () => {
  const files = {
    'c.cjs': "module.exports = { extends: './base.cjs', a: require('./n.cjs') };",
    'base.cjs': "require('./n.cjs');",
    'n.cjs': 'module.exports = globalThis.runs = (globalThis.runs ?? 0) + 1;',
  };
  expect(reloading(files, "app.on('warning', () => {}); return [await reload(), await reload(), runs];")).toEqual([
    1, 2, 2,
  ]);
});

test('an ES module is reloaded synchronously, and a later load gives the new value', () => {
  const body = `app.buildEnvironment(); change({ 'c.mjs': 'export const a = 2;' });
    return [app.buildEnvironment({ reload: true }).settings.a, app.load('c.mjs').a];`;
  expect(reloading({ 'c.mjs': 'export const a = 1;' }, body)).toEqual([2, 2]);
});

test.each([
  ['c.mjs', "export * from './n.mjs';"],
  ['c.cjs', "exports.a = require('./n.mjs').a;"],
  ['c.cjs', "module.exports = import('./n.mjs').then(({ a }) => ({ a }));"],
])('under %s, a module that has thrown runs again, though its text is the same', (config, source) => {
  const files = { [config]: source, 'n.mjs': "if (!process.env.A) throw 'no';\nexport const a = 2;" };
  expect(reloading(files, "await app.prepareAsync().catch(() => {}); process.env.A = '1'; return reload();")).toBe(2);
});

test("a reloaded JavaScript config keeps Node's rules, as it would in a new launch", () => {
  const body = `await reload(); change({ 'c.mjs': "export * from './n';" }); return reload();`;
  expect(reloading({ 'c.mjs': 'export const a = 1;', 'n.mjs': '' }, body)).toContain('Cannot find module');
});

test('NODE_DEBUG=liftoff says who runs each file, and why', () => {
  const cwd = project({ 'c.ts': "import './a.mjs';", 'a.mjs': '' });
  const { stderr } = node([script("new Liftoff({ name: 'a' }).load('c.ts');")], {
    cwd,
    env: { NODE_DEBUG: 'liftoff' },
  });
  expect(stderr).toContain('c.ts: commonjs, as it is CommonJS');
  expect(stderr).toContain('a.mjs: node, as Node can run it');
});
