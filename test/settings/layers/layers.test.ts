import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  envIn,
  isRoot,
  Liftoff,
  link,
  printedBy,
  project,
  script,
  seeded,
  setEnv,
  thrownBy,
  warningsIn,
  write,
} from '../../support/world';

const text = { type: 'string' };
const settingsIn = (cwd, settings, more) => envIn(cwd, { settings, ...more }).settings;

test('the highest layer that sets a key gives its value and its origin', () => {
  const LAYERS = ['default', 'xdg', 'home', 'base', 'project', 'section', 'sibling', 'custom', 'dotenv', 'env', 'flag'];
  const KEYS = ['a', 'b.c', 'b.d'];
  fc.assert(
    fc.property(fc.tuple(...KEYS.map(() => fc.subarray(LAYERS))), (setters) => {
      const keysOf = (layer) => KEYS.filter((_, index) => setters[index].includes(layer));
      const valuesOf = (layer) => Object.fromEntries(keysOf(layer).map((key) => [key, layer]));
      const variable = (key) => `HACKER_${key.replace('.', '_').toUpperCase()}`;
      const home = project({ '.config/hacker/config.json': valuesOf('xdg'), '.hackerrc': valuesOf('home') });
      const root = project({
        'base.json': valuesOf('base'),
        'hacker.config.json': { extends: './base', ...valuesOf('project'), $env: { ci: valuesOf('section') } },
        'hacker.config.ci.yaml': valuesOf('sibling'),
        '.env': keysOf('dotenv')
          .map((key) => `${variable(key)}=dotenv`)
          .join('\n'),
        'sub/': '',
      });
      setEnv({
        HOME: home,
        HACKER_ENV: 'ci',
        ...Object.fromEntries(KEYS.map((key) => [variable(key), valuesOf('env')[key]])),
      });
      const settings = Object.fromEntries(KEYS.map((key) => [key, { ...text, default: valuesOf('default')[key] }]));
      const sources = [{ name: 'vault', load: () => valuesOf('custom') }];
      const env = envIn(`${root}/sub`, { settings, sources }, { flags: valuesOf('flag') });

      for (const [index, key] of KEYS.entries()) {
        const winner = setters[index].at(-1);
        expect(key.split('.').reduce((group, name) => group[name], env.settings)).toBe(winner);
        expect(env.origins[key]).toEqual(
          {
            default: { source: 'default' },
            xdg: { source: 'file', name: `${home}/.config/hacker/config.json` },
            home: { source: 'file', name: `${home}/.hackerrc` },
            base: { source: 'file', name: `${root}/base.json` },
            project: { source: 'file', name: `${root}/hacker.config.json` },
            section: { source: 'file', name: `${root}/hacker.config.json`, profile: 'ci' },
            sibling: { source: 'file', name: `${root}/hacker.config.ci.yaml`, profile: 'ci' },
            custom: { source: 'custom', name: 'vault' },
            dotenv: { source: 'dotenv', name: `${root}/.env`, variable: variable(key) },
            env: { source: 'env', name: variable(key) },
            flag: { source: 'flag', name: `--${key.replace('.', '-')}` },
          }[winner],
        );
      }
    }),
    seeded(200),
  );
});

test.each([
  [{ '.hackerrc': 'a = x' }],
  [{ '.hackerrc.toml': 'a = "x"' }],
  [{ 'hacker.config.ts': 'export default { a: "x" as string }' }],
  [{ '.config/hacker.yml': 'a: x' }],
  [{ 'package.json': { hacker: { a: 'x' } } }],
  [{ 'package.json': { hacker: './shared.json' }, 'shared.json': { a: 'x' } }],
])('the project file %j is found from below, past a package.json without the key', (files) => {
  const root = project({ ...files, 'sub/package.json': { dependencies: { hacker: '1' } } });
  const bin = script(
    `console.log(JSON.stringify(new Liftoff({ name: 'hacker', settings: { a: { type: 'string' } } }).buildEnvironment().settings))`,
  );
  expect(printedBy([bin], { cwd: `${root}/sub` })).toEqual({ a: 'x' });
});

test('the rc file in the home folder does not make that folder the project', () => {
  const home = write(process.env.HOME, {
    '.hackerrc': 'a: home',
    'site/package.json': {},
    'site/.env': 'HACKER_B=dotenv',
    'site/sub/': '',
  });
  expect(settingsIn(`${home}/site/sub`, { a: text, b: text })).toEqual({ a: 'home', b: 'dotenv' });
  expect(process.env.HACKER_B).toBeUndefined();
});

test('configFiles replaces the usual places, its first entry highest', () => {
  const cwd = project({ '.hackerrc.json': { c: 'rc' }, 'one.json': { a: 'one' }, 'two.json': { a: 'two', b: 'two' } });
  expect(settingsIn(cwd, { a: text, b: text, c: text }, { configFiles: ['./one', './two'] })).toEqual({
    a: 'one',
    b: 'two',
  });
});

test('an explicit data file replaces the project file, and a main config does not', () => {
  const cwd = project({ '.hackerrc.json': { a: 'rc' }, 'other.yaml': 'a: other', 'tasks.js': 'throw 1' });
  const withPath = (name) => envIn(cwd, { settings: { a: text } }, { configPath: `${cwd}/${name}` }).settings.a;
  expect([withPath('other.yaml'), withPath('tasks.js')]).toEqual(['other', 'rc']);
});

test('objects merge, lists replace, and the result is a frozen copy', () => {
  const cwd = project({
    '.hackerrc.json': { extends: './b', l: ['x'], o: { l: [1] }, 'o.c': 3 },
    'b.json': { l: ['y', 'z'], o: { l: [2, 3], b: 2 } },
  });
  const fallback = { a: 1 };
  const settings = settingsIn(cwd, { l: { ...text, list: true }, o: { type: 'object', default: fallback } });
  expect(settings).toEqual({ l: ['x'], o: { a: 1, b: 2, c: 3, l: [1] } });
  expect([settings, settings.o.l, fallback].map(Object.isFrozen)).toEqual([true, true, false]);
});

test('each profile adds its section and then its sibling, in the order given', () => {
  const cwd = project({
    '.hackerrc.json': { $env: { one: { a: 'section one', b: 'section one' }, two: { c: 'section two' } } },
    '.hackerrc.one.json': { extends: './.hackerrc.json', b: 'sibling one', c: 'sibling one' },
  });
  setEnv({ HACKER_ENV: 'one, two', NODE_ENV: 'ignored' });
  expect(settingsIn(cwd, { a: text, b: text, c: text })).toEqual({
    a: 'section one',
    b: 'sibling one',
    c: 'section two',
  });
});

test('a function config gets the folder and the profiles, which .env may choose', async () => {
  const cwd = project({
    '.hackerrc.js': 'module.exports = async ({ cwd, profiles }) => ({ a: cwd + profiles + "${X}" })',
    '.env': 'HACKER_ENV=ci',
  });
  const env = await new Liftoff({ name: 'hacker', settings: { a: text } }).prepareAsync({ cwd });
  expect(env.settings.a).toBe(`${cwd}ci\${X}`);
});

test("prepare takes flags as any parser returns them, and ignores the tool's others", () => {
  const flags = { _: [], 'out-dir': 7, db: { host: 'h' }, port: [1, 2], other: true };
  const settings = { outDir: text, 'db.host': text, port: { type: 'number' } };
  expect(envIn(project(), { settings }, { flags }).settings).toEqual({ outDir: '7', db: { host: 'h' }, port: 2 });
});

test('a folder source mounts each file under its name', () => {
  const cwd = project({
    'conf/db.yaml': 'host: h',
    'conf/db.password': link('../secret'),
    secret: 'p${x}\n',
    'conf/log/level': '3\n',
    'conf/.hidden': '',
  });
  const env = envIn(cwd, {
    settings: { 'db.host': text, 'db.password': text, 'log.level': { type: 'number' } },
    sources: [{ folder: 'conf' }, { folder: 'gone' }],
  });
  expect(env.settings).toEqual({ db: { host: 'h', password: 'p${x}' }, log: { level: 3 } });
  expect(env.origins['db.host']).toEqual({ source: 'custom', name: `${cwd}/conf/db.yaml` });
});

test('an async source needs prepareAsync, and a failing one is named', async () => {
  const app = (load) => new Liftoff({ name: 'hacker', settings: { a: text }, sources: [{ name: 'vault', load }] });
  const options = { cwd: project() };
  expect(thrownBy(() => app(async () => ({})).buildEnvironment(options)).code).toBe('LIFTOFF_ASYNC_REQUIRED');
  expect((await app(async () => ({ a: 'x' })).prepareAsync(options)).settings).toEqual({ a: 'x' });
  await expect(app(() => Promise.reject(new Error('down'))).prepareAsync(options)).rejects.toThrow(
    '"vault" failed: down',
  );
});

test('no layer can write a prototype', () => {
  const attack =
    '{ "__proto__": { "bad": 1 }, "constructor": { "prototype": { "bad": 1 } }, "o.__proto__.bad": 1, "o.constructor.prototype.bad": 1 }';
  setEnv({ HACKER_O: attack, HACKER_ENV: '__proto__' });
  const options = { settings: { o: { type: 'object' } }, sources: [{ name: 's', load: () => JSON.parse(attack) }] };
  const { settings } = envIn(project({ '.hackerrc.json': attack }), options, { flags: JSON.parse(attack) });
  expect([{}.bad, settings.bad, settings.o.bad]).toEqual([undefined, undefined, undefined]);
});

test.skipIf(!isRoot)("a stranger's .env and sibling in a shared folder are skipped", () => {
  const shared = project({
    '.hackerrc.json': { a: 'mine' },
    '.hackerrc.ci.json': { a: 'theirs' },
    '.env': 'HACKER_A=theirs',
    'sub/': '',
  });
  fs.chmodSync(shared, 0o1777);
  for (const name of ['.hackerrc.ci.json', '.env']) fs.chownSync(`${shared}/${name}`, 4242, 4242);
  setEnv({ HACKER_ENV: 'ci' });
  expect(settingsIn(`${shared}/sub`, { a: text })).toEqual({ a: 'mine' });
  expect(warningsIn(`${shared}/sub`, { settings: { a: text } })).toHaveLength(2);
});
