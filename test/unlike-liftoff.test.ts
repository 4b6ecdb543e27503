// Each test is one row of docs/migration.md, under the same name.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { bothLaunches } from './support/both';
import { isRoot, Liftoff, load, project, read, ROOT } from './support/world';

const Original = load('liftoff5');
const options = `configFiles: [{ name: '.hacker', path: '.' }]`;
const flags = `v8flags: ['--expose-gc', '--stack-trace-limit', '--max-old-space-size', '--title']`;
const withConfig = (files, more = {}) => bothLaunches({ files, options, ...more });
const withFlags = (args, more = {}) => bothLaunches({ files: {}, options: flags, args, ...more });

test('A chain of extends', () => {
  const { ours, theirs } = withConfig({
    '.hacker.json': { extends: './b', a: 1 },
    'b.json': { extends: './c', b: 2 },
    'c.json': { c: 3 },
  });
  expect(ours.env.config).toEqual([{ a: 1, b: 2, c: 3 }]);
  expect(theirs.env.config[0].a).toBeUndefined();
});

test('A shared base', () => {
  const files = { 'a.json': { extends: './c' }, 'b.json': { extends: './c' }, 'c.json': { c: 3 } };
  const { ours, theirs } = bothLaunches({ files, options: `configFiles: ['./a', './b']` });
  expect(ours.env.config).toEqual([{ c: 3 }, { c: 3 }]);
  expect(theirs.error).toContain('circular');
});

test('A list in extends', () => {
  const { ours, theirs } = withConfig({
    '.hacker.json': { extends: ['./a', './b'] },
    'a.json': { x: 1, a: 1 },
    'b.json': { x: 2 },
  });
  expect(ours.env.config).toEqual([{ x: 2, a: 1 }]);
  expect(theirs.error).toBeDefined();
});

test('A package in extends', () => {
  const { ours, theirs } = withConfig({
    '.hacker.json': { extends: 'preset' },
    'node_modules/preset/index.js': 'exports.a = 1',
  });
  expect(ours.env.config).toEqual([{ a: 1 }]);
  expect(theirs.error).toContain('preset');
});

test('A loaded module', () => {
  const { ours, theirs } = withConfig(
    { '.hacker.js': 'exports.hackerfile = "t.js"' },
    { after: 'require(env.configFiles[0])' },
  );
  expect(ours.after).toEqual({ hackerfile: 't.js' });
  expect(theirs.after).not.toEqual(ours.after);
});

test('A default export', () => {
  const { ours, theirs } = withConfig({ '.hacker.js': 'exports.__esModule = true; exports.default = { a: 1 }' });
  expect(ours.env.config).toEqual([{ a: 1 }]);
  expect(theirs.env.config[0].default).toEqual({ a: 1 });
});

test('A config that is a promise', () => {
  const { ours, theirs } = withConfig({ '.hacker.js': 'module.exports = Promise.resolve({ a: 1 })' });
  expect(ours.error).toContain('prepareAsync');
  expect(theirs.env.config).toEqual([{}]);
});

test('A config that fails', () => {
  const { ours, theirs } = withConfig({ '.hacker.js': 'throw new Error("the real reason")' });
  expect(ours.error).toContain('the real reason');
  expect(theirs.error).not.toContain('the real reason');
});

test('JSON with comments', () => {
  const { ours, theirs } = withConfig({ '.hacker.json': '// why\n{ "a": 1, }' });
  expect(ours.env.config).toEqual([{ a: 1 }]);
  expect(theirs.error).toBeDefined();
});

test('A tool with exports', () => {
  const files = {
    'node_modules/hacker/package.json': { exports: { import: './m.mjs' } },
    'node_modules/hacker/m.mjs': '',
  };
  const { ours, theirs, cwd } = bothLaunches({ files });
  expect([ours.env.modulePath, theirs.env.modulePath]).toEqual([`${cwd}/node_modules/hacker/m.mjs`, '<undefined>']);
});

test('A stray manifest', () => {
  const { ours, theirs } = bothLaunches({
    files: {
      'node_modules/hacker/package.json': { version: '2.0.0', main: 'dist/m.js' },
      'node_modules/hacker/dist/package.json': { type: 'commonjs' },
      'node_modules/hacker/dist/m.js': '',
    },
  });
  expect([ours.env.modulePackage.version, theirs.env.modulePackage.version]).toEqual(['2.0.0', undefined]);
});

test('A config outside the project', () => {
  const files = { 'a/node_modules/hacker/index.js': '', 'b/t.js': '' };
  const { ours, theirs, cwd } = bothLaunches({ files, prepare: `{ cwd: 'a', configPath: 'b/t.js' }` });
  expect([ours.env.modulePath, theirs.env.modulePath]).toEqual([
    `${cwd}/a/node_modules/hacker/index.js`,
    '<undefined>',
  ]);
});

test.skipIf(!isRoot)("A stranger's config", () => {
  const shared = project({ 'hackerfile.js': '', 'mine/': '' });
  fs.chmodSync(shared, 0o1777);
  fs.chownSync(`${shared}/hackerfile.js`, 4242, 4242);
  const pathBy = (Launcher) => new Launcher({ name: 'hacker' }).buildEnvironment({ cwd: `${shared}/mine` }).configPath;
  expect([pathBy(Liftoff), pathBy(Original)]).toEqual([null, `${shared}/hackerfile.js`]);
});

test('TypeScript with no loader', () => {
  const { ours, theirs } = bothLaunches({
    files: { 'hackerfile.mts': '' },
    options: `extensions: { '.ts': 'ts-node/register' }`,
  });
  expect(ours.events).toEqual([['loader:success', 'liftoff-ts/typescript']]);
  expect(theirs.env.configPath).toBeNull();
});

test('An option of the wrong type', () => {
  expect(() => new Liftoff({ name: 'a', configName: /a/ })).toThrow('The configName option must be a string');
  expect(new Original({ name: 'a', configName: /a/ }).configName).toEqual(/a/);
});

test('Flags after the terminator', () => {
  const { ours, theirs } = withFlags(['--', '--expose-gc']);
  expect([ours.execArgv, ours.args, theirs.execArgv]).toEqual([[], ['--', '--expose-gc'], ['--expose-gc']]);
});

test("The parent's node flags", () => {
  const { ours, theirs } = withFlags(['--expose-gc'], { nodeArgs: ['--no-warnings'] });
  expect([ours.execArgv, theirs.execArgv]).toEqual([['--expose-gc', '--no-warnings'], ['--expose-gc']]);
});

test('A repeated flag', () => {
  const { ours, theirs } = withFlags(['--stack-trace-limit=1', '--stack-trace-limit=2'], {
    after: 'Error.stackTraceLimit',
  });
  expect([ours.after, theirs.after]).toEqual([2, 1]);
});

test('A flag with underscores', () => {
  const { ours, theirs } = withFlags(['--max_old_space_size=99']);
  expect([ours.execArgv, theirs.execArgv]).toEqual([['--max_old_space_size=99'], []]);
});

test('A value after its flag', () => {
  const { ours, theirs } = withFlags(['--stack-trace-limit', '3', 'build']);
  expect([ours.execArgv, ours.args]).toEqual([['--stack-trace-limit=3'], ['build']]);
  expect(theirs.args).not.toEqual(['build']);
});

test('A flag that is in effect', () => {
  const { ours, theirs } = withFlags(['--expose-gc'], { nodeArgs: ['--expose-gc'] });
  expect([ours.events, theirs.events]).toEqual([[], [['respawn', ['--expose-gc']]]]);
});

test("The child's process.argv", () => {
  const { ours, theirs } = withFlags(['--expose-gc', 'a'], { after: 'process.argv.slice(2)' });
  expect([ours.after, theirs.after]).toEqual([['a'], ['a', '--no-respawning']]);
});

test('The v8flags function', () => {
  const { ours, theirs } = bothLaunches({
    files: {},
    options: 'v8flags(done) { globalThis.asked = 1; done(null, []); }',
    after: 'globalThis.asked ?? 0',
  });
  expect([ours.after, theirs.after]).toEqual([0, 1]);
});

test('An unwritable flag cache', () => {
  const failing = `v8flags: (done) => done(Object.assign(new Error('no'), { code: 'EACCES' }), ['--expose-gc'])`;
  const { ours, theirs } = bothLaunches({ files: {}, options: failing, args: ['--expose-gc'] });
  expect(ours.execArgv).toEqual(['--expose-gc']);
  expect(theirs.env).toBeUndefined();
});

test('the migration page has a row for each test above', () => {
  const names = [...read(import.meta.filename).matchAll(/^test(?:\.skipIf\(.*?\))?\((["'])([A-Z].*?)\1, /gm)].map(
    (match) => match[2],
  );
  const page = read(ROOT, 'docs/migration.md');
  expect(names.length).toBeGreaterThan(20);
  expect(names.filter((name) => !page.includes(`| ${name} `))).toEqual([]);
});
