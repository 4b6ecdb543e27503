import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bothLaunches } from './support/both';
import { Liftoff, link, load, project, ROOT, seeded, thrownBy } from './support/world';

const Original = load('liftoff5');
const dotfile = `configFiles: [{ name: '.hacker', path: '.', findUp: true }, { name: '.hacker', path: '~' }]`;
const tool = {
  'node_modules/hacker/package.json': { name: 'hacker', main: 'lib/main' },
  'node_modules/hacker/lib/main.js': '',
};

test.each([
  ['nothing to find', { files: {} }],
  ['a config above, and a local tool', { files: { 'hackerfile.js': '', 'a/b/': '', ...tool }, from: 'a/b' }],
  ['a config in another letter case', { files: { 'HackerFile.js': '' } }],
  ['a config that is a folder', { files: { 'hackerfile.js/index.js': '' } }],
  ['an explicit cwd', { files: { 'hackerfile.js': '', 'a/': '' }, prepare: `{ cwd: 'a' }` }],
  ['an explicit config path', { files: { 'a/tasks.js': '', ...tool }, prepare: `{ configPath: 'a/tasks.js' }` }],
  ['a config path that is missing', { files: { 'hackerfile.js': '' }, prepare: `{ configPath: 'no/tasks.js' }` }],
  ['search paths', { files: { 'b/hackerfile.js': '', 'a/': '' }, from: 'a', options: `searchPaths: ['../b']` }],
  ['a glob as the name', { files: { 'build.hack.js': '', 'a/': '' }, from: 'a', options: `configName: '*.hack'` }],
  ['a name in a subfolder', { files: { 'etc/hack.js': '', 'a/': '' }, from: 'a', options: `configName: 'etc/hack'` }],
  ["the tool's own repository", { files: { 'package.json': { name: 'hacker', main: 'm.js' }, 'hackerfile.js': '' } }],
  [
    'a linked tool',
    { files: { 'src/index.js': '', 'src/package.json': { version: '1' }, 'node_modules/hacker': link('../src') } },
  ],
  [
    'a folder as the module name',
    {
      files: { 'hackerfile.js': '', 'lib/package.json': { main: 'm.js' }, 'lib/m.js': '' },
      options: `moduleName: './lib'`,
    },
  ],
  [
    'a file as the module name',
    {
      files: { 'a/hackerfile.js': '', 'package.json': { version: '1' }, 'm.js': '' },
      from: 'a',
      options: `moduleName: '../m'`,
    },
  ],
  [
    'an absolute path as the module name',
    { files: {}, options: `moduleName: ${JSON.stringify(`${ROOT}/node_modules/hasown`)}` },
  ],
  ['a path to nothing as the module name', { files: { 'hackerfile.js': '' }, options: `moduleName: './lib'` }],
  ['a tool on NODE_PATH', { files: {}, options: `moduleName: 'hasown'`, env: { NODE_PATH: `${ROOT}/node_modules` } }],
  [
    'extends',
    {
      files: { '.hacker.json': { extends: './b', l: [1], o: { a: 1 } }, 'b.json': { l: [2, 3], o: { b: 2 } } },
      options: dotfile,
    },
  ],
  [
    'a config that names the main one',
    { files: { '.hacker.json': { hackerfile: 'x/t.js' }, 'x/t.js': '' }, options: dotfile },
  ],
  ['a malformed preload and path', { files: { '.hacker.json': { hackerfile: 4, preload: [1] } }, options: dotfile }],
  ['an empty config', { files: { '.hacker.js': '' }, options: dotfile }],
  [
    'preloads, repeated and missing',
    {
      files: { '.hacker.json': { preload: './b' }, 'a.js': '', 'b.js': '' },
      options: dotfile,
      prepare: `{ preload: ['./a', 'gone', './a'] }`,
    },
  ],
  ['a preload that throws', { files: { 'a.js': 'throw new Error("no")' }, prepare: `{ preload: './a' }` }],
  [
    'a loader',
    {
      files: { 'hackerfile.x': '', 'node_modules/x/index.js': 'require.extensions[".x"] = () => {}' },
      options: `extensions: { '.x': 'x' }`,
    },
  ],
  ['absent loaders', { files: { 'hackerfile.x': '' }, options: `extensions: { '.x': ['x', 'y'] }` }],
  [
    'an absent loader before a working one',
    { files: { 'hackerfile.x': '', 'node_modules/y/index.js': '' }, options: `extensions: { '.x': ['x', 'y'] }` },
  ],
  ['a loader named for .js', { files: { 'hackerfile.js': '' }, options: `extensions: { '.js': 'x' }` }],
  [
    'a node flag',
    { files: {}, options: `v8flags: ['--expose-gc', '--no-lazy']`, args: ['a', '--expose-gc', '-b', '--no-lazy'] },
  ],
  ['a forced flag', { files: {}, forced: `['--expose-gc']`, args: ['a'] }],
  ['--no-respawning', { files: {}, options: `v8flags: ['--expose-gc']`, args: ['--no-respawning', '--expose-gc'] }],
])('the env and the events are equal with %s', (_name, world) => {
  const { ours, theirs } = bothLaunches(world);
  expect(ours.env).toBeDefined();
  expect(ours).toEqual(theirs);
});

test.each([
  ['a missing base', { '.hacker.json': { extends: './gone' } }],
  ['a missing package as base', { '.hacker.json': { extends: 'gone' } }],
  ['a cycle', { '.hacker.json': { extends: './b' }, 'b.json': { extends: './.hacker' } }],
  ['broken JSON', { '.hacker.json': '{' }],
  ['a config that throws', { '.hacker.js': 'throw new Error("no")' }],
])("the error for %s starts with liftoff's", (_name, files) => {
  const { ours, theirs } = bothLaunches({ files, options: dotfile });
  expect(ours.error.slice(0, theirs.error.length)).toBe(theirs.error);
});

test.each([[undefined], [{ processTitle: 'a' }], [{ processTitle: 'a', configName: 'a' }]])(
  "the error for the options %j starts with liftoff's",
  (options) => expect(() => new Liftoff(options)).toThrow(thrownBy(() => new Original(options)).message),
);

test('generated trees give equal envs', () => {
  const folder = fc.constantFrom('.', 'a', 'a/b', 'a/b/c', 'd');
  const value = fc.oneof(
    fc.nat(9),
    fc.array(fc.nat(9), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('x', 'y'), fc.nat(9)),
  );
  const values = fc.dictionary(fc.constantFrom('p', 'q', 'r'), value);
  const world = fc.record({
    configs: fc.array(fc.tuple(folder, fc.constantFrom('hackerfile.js', 'hackerfile.json')), { maxLength: 3 }),
    dotfiles: fc.array(fc.tuple(folder, values, fc.option(values)), { maxLength: 3 }),
    hasTool: fc.boolean(),
    findUp: fc.boolean(),
    cwd: folder,
    configPath: fc.option(folder, { freq: 2 }),
  });
  fc.assert(
    fc.property(world, ({ configs, dotfiles, hasTool, findUp, cwd, configPath }) => {
      const files = { 'a/b/c/': '', 'd/': '', ...(hasTool && tool) };
      for (const [where, name] of configs) files[`${where}/${name}`] = '{}';
      for (const [where, own, base] of dotfiles) {
        files[`${where}/.hacker.json`] = base ? { ...own, extends: './base' } : own;
        files[`${where}/base.json`] = base ?? {};
      }
      const root = project(files);
      const envOf = (Launcher) =>
        new Launcher({ name: 'hacker', configFiles: [{ name: '.hacker', path: '.', findUp }] }).buildEnvironment({
          cwd: path.join(root, cwd),
          configPath: configPath ? path.join(root, configPath, 'hackerfile.js') : undefined,
        });
      expect(envOf(Liftoff)).toEqual(envOf(Original));
    }),
    seeded(200),
  );
});
