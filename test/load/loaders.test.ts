import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { IMPORT, launch, REQUIRE } from '../support/launch';
import { installed, Liftoff, printedBy, project, ROOT, script, thrownBy } from '../support/world';

const babel = { ...installed('@babel'), '.babelrc': { presets: ['@babel/preset-env'] }, 'package.json': {} };

test.each([
  ['coffeescript/register', { 'hackerfile.coffee': 'exports.a = do -> 1', ...installed('coffeescript') }],
  ['@babel/register', { 'hackerfile.babel.js': 'export const a = 1;', ...babel }],
])("%s is registered from interpret's table", (loader, files) => {
  expect(launch(files, `${REQUIRE}.a`)).toMatchObject({ value: 1, events: [`loader:success ${loader}`] });
});

test('when no loader can be had, the failure says what to install', () => {
  expect(launch({ 'hackerfile.coffee': '' }, '0').events[0]).toContain('npm install --save-dev coffeescript');
});

test.each([
  ['yaml', 'a: 1'],
  ['toml', 'a = 1'],
  ['jsonc', '{ "a": 1, }'],
])('a main config in %s can be required and imported', (extension, text) => {
  expect(launch({ [`hackerfile.${extension}`]: text }, `[${REQUIRE}, ${IMPORT}.default]`).value).toEqual([
    { a: 1 },
    { a: 1 },
  ]);
});

test('a parse loader serves the main config, configFiles and load()', () => {
  const options = `extensions: { '.txt': { parse: (text) => ({ words: text.split(' ') }) } }, configFiles: ['./hackerfile']`;
  const { value } = launch(
    { 'hackerfile.txt': 'a b' },
    `[${REQUIRE}, ${IMPORT}.default, env.config[0], app.load(env.configPath)]`,
    { options },
  );
  expect(value).toEqual(Array(4).fill({ words: ['a', 'b'] }));
});

const stamp = (name) => `(source) => source + '\\nexports.order.push("${name}");'`;
const options = `extensions: { '.js': { transform: ${stamp('ours')} } }`;
const stamped = { 'hackerfile.js': 'exports.order = [];', 'later.js': 'exports.order = [];' };
const pirate = `require('${ROOT}/node_modules/pirates').addHook(${stamp('pirate')}, { matcher: (file) => file.startsWith(process.cwd()) })`;
const thenRemove = `[${REQUIRE}.order, (app.removeLoaders(), require(env.cwd + '/later.js').order)]`;

test('a transform runs after a hook that was there, which outlives its removal', () => {
  expect(launch(stamped, thenRemove, { options, before: pirate }).value).toEqual([['pirate', 'ours'], ['pirate']]);
});

test('a transform runs before a hook that comes later, which outlives its removal', () => {
  expect(launch(stamped, `(${pirate}, ${thenRemove})`, { options }).value).toEqual([['ours', 'pirate'], ['pirate']]);
});

test.each([
  ['before', true],
  ['after', false],
])('a transform chains with @babel/register installed %s it', (when, seesBabelsOutput) => {
  const register = `require(process.cwd() + '/node_modules/@babel/register')({ cache: false })`;
  const spy = `extensions: { '.js': { transform: (source) => source + '\\nexports.saw = ' + source.includes('__esModule') } }`;
  const files = { ...babel, 'hackerfile.js': 'export const a = 1;', 'later.js': 'export const a = 2;' };
  const body = `(${when === 'after' ? register : 0}, [${REQUIRE}, (app.removeLoaders(), require(env.cwd + '/later.js'))])`;
  const { value, error } = launch(files, body, { options: spy, before: when === 'before' ? register : '' });
  expect(error ?? value).toEqual([{ a: 1, saw: seesBabelsOutput }, { a: 2 }]);
});

test('preloads of any kind finish in order before the callback', () => {
  const files = {
    'slow.mjs': 'await new Promise((done) => setTimeout(done, 20)); globalThis.order = ["slow"];',
    'node_modules/p/package.json': { exports: { './register': { import: './r.mjs' } } },
    'node_modules/p/r.mjs': 'order.push("subpath");',
    'plain.js': 'order.push("plain");',
  };
  const { value } = launch(files, 'order', { prepare: `{ preload: ['./slow.mjs', 'p/register', './plain'] }` });
  expect(value).toEqual(['slow', 'subpath', 'plain']);
});

test.each([
  ['a.mjs', 'export default await { a: 1 };'],
  ['a.cjs', 'module.exports = Promise.resolve({ a: 1 });'],
  ['a.mts', 'export default await { a: 1 as number };'],
])('%s needs the async methods, and the error says so', (name, source) => {
  const body = `[await (async () => app.load('${name}'))().catch(({ code, message }) => code + message), await app.loadAsync('${name}'),
    (await new Liftoff({ name: 'a', configFiles: ['./${name}'] }).prepareAsync()).config[0]]`;
  expect(launch({ [name]: source }, body).value).toEqual([
    expect.stringMatching(/^LIFTOFF_ASYNC_REQUIRED.*prepareAsync/s),
    { a: 1 },
    { a: 1 },
  ]);
});

test("a config's own error is the cause, and its line is in the message", () => {
  const file = `${project({ 'a.js': '\nthrow new RangeError("no");' })}/a.js`;
  const error = thrownBy(() => new Liftoff({ name: 'a' }).load(file));
  expect(error).toMatchObject({ code: 'LIFTOFF_CONFIG_LOAD', path: file, cause: { name: 'RangeError' } });
  expect(error.message).toContain(`${file}:2:`);
});

test("a project's hook on .js never sees this package's files", () => {
  const before = `const next = require.extensions['.js'], seen = [];
    require.extensions['.js'] = (module, file) => (seen.push(require('node:path').basename(file)), next(module, file));`;
  const files = { 'hackerfile.ts': "export { default } from './a.js';", 'a.js': '', 'b.toml': 'b = 1' };
  expect(launch(files, `(${REQUIRE}, app.load('b.toml'), seen)`, { before }).value).toEqual(['a.js']);
});

test('load gives a binary file to the loader that extensions names', () => {
  const cwd = project({
    'a.gz': gzipSync('{ "export": 1 }'),
    'hook.cjs': `require.extensions['.gz'] = (module, file) => {
      module.exports = JSON.parse(require('node:zlib').gunzipSync(require('node:fs').readFileSync(file)));
    };`,
  });
  const bin = script(`const app = new Liftoff({ name: 'a', extensions: { '.gz': './hook.cjs' } });
    console.log(JSON.stringify(app.load('a.gz')));`);
  expect(printedBy([bin], { cwd })).toEqual({ export: 1 });
});
