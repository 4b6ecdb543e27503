import { once } from 'node:events';
import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import {
  envIn,
  Liftoff,
  node,
  printedBy,
  project,
  read,
  script,
  setEnv,
  thrownBy,
  warningsIn,
  write,
} from '../support/world';

const [string, number] = [{ type: 'string' }, { type: 'number' }];

const PLUGINS = `
  class Counter { #n = 0; add() { return ++this.#n; } }
  const stateful = { name: 'stateful', n: 0, get server() { throw new Error('not started'); } };
  stateful.self = stateful;
  globalThis.plugins = [new Counter(), stateful, function plain() {}, [stateful, { template: '\${x}' }]];`;

test.each([
  ['at the top', 'module.exports = { "build.plugins": plugins };'],
  ['in a group of a base', 'module.exports = { extends: "./base.cjs" };'],
  [
    "in a profile's section",
    'module.exports = () => ({ build: { plugins: [1] }, $env: { ci: { build: { plugins } } } });',
  ],
])('an any setting %s keeps every kind of plugin as it is, also through explain', (_place, source) => {
  const cwd = project({
    'hacker.config.cjs': PLUGINS + source,
    'base.cjs': 'module.exports = { build: { plugins } };',
  });
  const bin = script(`
    const app = new Liftoff({ name: 'hacker', settings: { 'build.plugins': { type: 'any', list: true }, token: { type: 'string', secret: true } } });
    const { settings } = app.buildEnvironment({ profiles: ['ci'] });
    const kept = settings.build.plugins.map((each, index) => each === plugins[index] && !Object.isFrozen(each));
    app.explain({ profiles: ['ci'] }).then(({ settings }) => console.log(JSON.stringify([kept, Object.isFrozen(plugins), settings['build.plugins'].value])));`);
  expect(printedBy([bin], { cwd })).toEqual([
    [true, true, true, true],
    false,
    ['[object]', '[object stateful]', '[function plain]', '[list]'],
  ]);
});

test('an any setting is not merged, and env.config has the same object', () => {
  const cwd = project({ '.hackerrc.json': { extends: './b.json', one: { a: '${A}' } }, 'b.json': { one: { b: 1 } } });
  const { settings, config } = envIn(cwd, { settings: { one: { type: 'any' } } });
  expect(settings.one).toEqual({ a: '${A}' });
  expect(config[0].one).toBe(settings.one);
});

test('env names the variables, the first that is set winning, and false none', () => {
  setEnv({ DATABASE_URL: 'a', PG_URL: 'b', HACKER_URL: 'c', HACKER_PORT: 'tcp://x' });
  const settings = { url: { ...string, env: ['DB_URL', 'DATABASE_URL', 'PG_URL'] }, port: { ...number, env: false } };
  expect(envIn(project(), { settings })).toMatchObject({
    settings: { url: 'a' },
    origins: { url: { name: 'DATABASE_URL' } },
  });
  expect(warningsIn(project(), { settings })).toEqual([]);
});

test('flag names the flags that prepare reads, in any spelling', () => {
  const settings = { outDir: { ...string, flag: ['out', 'dest-dir'] }, port: { ...number, flag: false } };
  expect(envIn(project(), { settings }, { flags: { destDir: 'x', port: 1 } })).toMatchObject({
    settings: { outDir: 'x' },
    origins: { outDir: { name: '--dest-dir' } },
  });
  expect(envIn(project(), { settings }, { flags: { outDir: 'x', port: 1 } }).settings).toEqual({});
});

test('run() takes aliases and the profile flag, and shows them in help and completions', () => {
  const bin = script(`new Liftoff({ name: 'hacker', profileFlag: 'env', settings: {
    port: { type: 'number', env: ['PORT', 'HTTP_PORT'] }, colour: { type: 'boolean', flag: ['color', 'colour'], default: true },
    force: { type: 'boolean', file: false, env: false }, inner: { type: 'string', flag: false } } }).run((env) => console.log(JSON.stringify(env.settings)));`);
  const cwd = project({ '.hackerrc.json': { $env: { a: { port: 1, inner: 'a' }, b: { port: 2 } } } });
  expect(printedBy([bin, '--env', 'a', '--env=b', '--no-colour'], { cwd, env: { HACKER_ENV: 'c' } })).toEqual({
    port: 2,
    inner: 'a',
    colour: false,
  });
  expect(node([bin, '--inner', 'x'], { cwd }).status).toBe(2);
  expect(node([bin, '--help']).stdout).toMatch(
    /PORT, HTTP_PORT[^]*also --colour[^]*not in files[^]*without a flag:\n +inner[^]*--env <profiles>/,
  );
  expect(node([bin, '--completion', 'bash']).stdout).toMatch(/'--no-colour'.*'--env'/);
});

test('file: false is a warning in any file, and save refuses it', () => {
  const options = { settings: { force: { type: 'boolean', file: false } } };
  const cwd = project({ '.hackerrc.yaml': 'force: true', '.env': 'HACKER_FORCE=1' });
  expect(envIn(cwd, options).settings).toEqual({});
  expect(warningsIn(cwd, options)).toMatchObject([{ code: 'LIFTOFF_NOT_FOR_FILES', line: 1 }, { path: `${cwd}/.env` }]);
  expect(envIn(cwd, options, { flags: { force: true } }).settings.force).toBe(true);
  expect(() => new Liftoff({ name: 'hacker', ...options }).save(`${cwd}/a.json`, { force: true })).toThrow(
    'cannot be set in a file',
  );
});

test('interpolate: false is plain text both ways', () => {
  const cwd = project();
  const app = new Liftoff({ name: 'hacker', settings: { tag: { ...string, interpolate: false } } });
  app.save(`${cwd}/.hackerrc.json`, { tag: 'v${version} $$' });
  expect([JSON.parse(read(cwd, '.hackerrc.json')), app.buildEnvironment({ cwd }).settings]).toEqual(
    Array(2).fill({ tag: 'v${version} $$' }),
  );
});

test("a secret is read from the file that NAME_FILE names, unless that is another setting's variable", () => {
  const cwd = project({ key: 'sesame\n' });
  const token = { ...string, secret: true };
  setEnv({ HACKER_TOKEN_FILE: 'key' });
  expect(envIn(cwd, { settings: { token } })).toMatchObject({
    settings: { token: 'sesame' },
    origins: { token: { name: 'HACKER_TOKEN_FILE' } },
  });
  expect(envIn(cwd, { settings: { token, tokenFile: string } }).settings).toEqual({ tokenFile: 'key' });
  expect(() => envIn(project(), { settings: { token } })).toThrow(/^HACKER_TOKEN_FILE: .*does not exist$/);
  setEnv({ HACKER_TOKEN: '' });
  expect(envIn(cwd, { settings: { token } }).settings.token).toBe('sesame');
  setEnv({ HACKER_TOKEN: 'a', HACKER_TOKEN_FILE: '' });
  expect(envIn(cwd, { settings: { token } }).settings.token).toBe('a');
  setEnv({ HACKER_TOKEN_FILE: 'key' });
  expect(() => envIn(cwd, { settings: { token } })).toThrow('both HACKER_TOKEN and HACKER_TOKEN_FILE');
});

test('dotenv: cascade layers four files and expands variables, and false reads none', () => {
  const settings = Object.fromEntries([...'abcdef'].map((key) => [key, string]));
  const cwd = project({
    'package.json': {},
    '.env': "HACKER_ENV=ci\nHOST=h\nHACKER_A=${HOST}:${PORT:-80}\nHACKER_B=1\nHACKER_E='${HOST}'\nHACKER_F=1\nOTHER=${",
    '.env.local': 'HACKER_B=${HACKER_B}2\nHACKER_C=2',
    '.env.ci': 'HACKER_C=3\nHACKER_D=3\nHOST=ci',
    '.env.ci.local': 'HACKER_D=4',
    '.hackerrc.json': { f: '${HACKER_A}' },
  });
  expect(envIn(cwd, { settings, dotenv: 'cascade' }).settings).toEqual({
    a: 'ci:80',
    b: '12',
    c: '3',
    d: '4',
    e: '${HOST}',
    f: '1',
  });
  expect(envIn(cwd, { settings }).settings.a).toBe('${HOST}:${PORT:-80}');
  expect(envIn(cwd, { settings, dotenv: false }).settings).toEqual({ f: '' });
  expect(() => envIn(project({ '.env': 'HACKER_A=${B}\nB=${HACKER_A}' }), { settings, dotenv: 'cascade' })).toThrow(
    'HACKER_A → B → HACKER_A',
  );
});

test('a secret stays hidden behind a chain of .env variables', async () => {
  const cwd = project({ '.env': 'KEY=sesame\nMID=${KEY}\nHACKER_TOKEN=${MID}\nHACKER_URL=h?${KEY}' });
  const app = new Liftoff({
    name: 'hacker',
    dotenv: 'cascade',
    settings: { url: string, token: { ...string, secret: true } },
  });
  expect((await app.explain({ cwd })).settings.url.value).toBe('[secret]');
  expect(app.eventNames()).toEqual([]);
});

test('watch sees a new file of the cascade, and keeps plugins that did not change', async () => {
  const cwd = project({ '.hackerrc.cjs': 'module.exports = { plugins: [{}] };' });
  const app = new Liftoff({
    name: 'hacker',
    dotenv: 'cascade',
    settings: { port: number, plugins: { type: 'any', list: true } },
  });
  const watcher = app.watch(app.buildEnvironment({ cwd, profiles: ['ci'] }));
  onTestFinished(() => watcher.close());
  write(cwd, { '.env.ci.local': 'HACKER_PORT=1' });
  expect((await once(watcher, 'change'))[1]).toEqual(['port']);
});

test.each(['cjs', 'mjs', 'ts', 'mts'])('reload runs an edited .%s config again', (extension) => {
  const source = extension === 'cjs' ? 'module.exports = { port: N };' : 'export default { port: N };';
  const bin = script(`
    const app = new Liftoff({ name: 'hacker', settings: { port: { type: 'number' } } });
    const port = async (n, reload) => {
      require('fs').writeFileSync('.hackerrc.${extension}', ${JSON.stringify(source)}.replace('N', n));
      return (await app.prepareAsync({ reload })).settings.port;
    };
    (async () => console.log(JSON.stringify([await port(1), await port(2), await port(3, true), await port(4)])))();`);
  expect(printedBy([bin], { cwd: project() })).toEqual([1, 1, 3, 3]);
});

test.each(['cjs', 'mjs', 'ts'])('reload reaches the .%s config of a project that settingsFor finds', (extension) => {
  const source = extension === 'cjs' ? 'module.exports = { port: N };' : 'export default { port: N };';
  const bin = script(`
    const app = new Liftoff({ name: 'hacker', settings: { port: { type: 'number' } } });
    const port = async (n, reload) => {
      require('fs').writeFileSync('app/.hackerrc.${extension}', ${JSON.stringify(source)}.replace('N', n));
      return (await app.settingsFor(await app.prepareAsync({ reload }), 'app/a.js')).settings.port;
    };
    (async () => console.log(JSON.stringify([await port(1), await port(2, true)])))();`);
  expect(printedBy([bin], { cwd: project({ 'app/': '' }) })).toEqual([1, 2]);
});

test("settingsFor keeps the launch's .env below the project's own, and takes a folder", async () => {
  const cwd = project({
    'package.json': {},
    '.env': 'HACKER_ENV=ci\nHACKER_OUT=dist\nHACKER_NAME=root',
    'app/.hackerrc.yaml': '$env: { ci: { port: 1 } }',
    'app/.env': 'HACKER_NAME=app\nHACKER_ENV=other',
  });
  const app = new Liftoff({ name: 'hacker', settings: { port: number, name: string, out: { type: 'path' } } });
  const { settings } = await app.settingsFor(app.buildEnvironment({ cwd }), 'app/');
  expect(settings).toEqual({ port: 1, name: 'app', out: `${cwd}/dist` });
});

test.each([
  [{ a: { ...string, env: 'X' }, b: { ...string, env: ['Y', 'X'] } }, {}, 'distinct from that of a'],
  [{ a: { ...string, flag: 'outDir' }, outDir: string }, {}, 'distinct from that of a'],
  [{ a: { ...string, flag: ['x', 'c'] }, b: { ...string, short: 'c' } }, {}, 'distinct from that of a'],
  [{ env: string }, { profileFlag: 'env' }, 'distinct from that of profileFlag'],
  [{}, { profileFlag: 'config' }, 'profileFlag'],
  [{ a: { ...string, flag: '--a' } }, {}, 'without dashes'],
  [{ a: { ...string, flag: 'a', secret: true } }, {}, 'a secret can have none'],
  [{ a: { ...string, flag: false, short: 'a' } }, {}, 'has a flag'],
  [{}, { dotenv: 'all' }, 'cascade'],
])('%j with %j fails at construction', (settings, options, message) => {
  expect(thrownBy(() => new Liftoff({ name: 'hacker', settings, ...options })).message).toContain(message);
});

test('describeFlags lists what a parser needs', () => {
  const settings = {
    'db.port': { ...number, short: 'p', choices: [1, 2], flag: ['port', 'db-port'] },
    token: { ...string, secret: true },
    inner: { ...string, flag: false },
  };
  expect(new Liftoff({ name: 'hacker', settings }).describeFlags()).toEqual([
    { key: 'db.port', name: 'port', aliases: ['db-port'], short: 'p', type: 'number', list: false, choices: [1, 2] },
  ]);
});

test("settingsFor gives what a launch in the file's folder would, with each config run once and each warning said once", async () => {
  const cwd = project({
    '.hackerrc.json': { extends: './base.cjs', typo: 1 },
    'base.cjs': 'module.exports = () => (require("fs").appendFileSync(__dirname + "/runs", "x"), { width: 80 });',
    'a/.hackerrc.yaml': 'extends: ../base.cjs\ntabs: false',
    'a/.env': 'HACKER_WIDTH=100',
    'b/package.json': { hacker: { width: 120 } },
    'c/package.json': {},
    'bad/.hackerrc': 'width: wide',
  });
  const warnings = [];
  const options = { settings: { width: number, tabs: { type: 'boolean' }, out: { type: 'path', default: 'out' } } };
  const app = new Liftoff({ name: 'hacker', ...options }).on('warning', (each) => warnings.push(each));
  const env = await app.prepareAsync({ cwd, flags: { tabs: true } });
  const folders = ['.', 'x/y', 'a', 'a/src', 'a/src/deep', 'a/test', 'b/src', 'c', 'c/src'];
  const results = await Promise.all(folders.map((folder) => app.settingsFor(env, `${folder}/file.js`)));
  expect([read(cwd, 'runs'), warnings.length]).toEqual(['x', 1]);
  await expect(app.settingsFor(env, 'bad/file.js')).rejects.toThrow('width must be a number');
  for (const [index, folder] of folders.entries()) {
    const { settings, origins } = envIn(`${cwd}/${folder}`, options, { flags: { tabs: true } });
    expect(results[index], folder).toEqual({ settings, origins });
  }
});

test("settingsFor keeps the env's explicit config and its variables", async () => {
  const cwd = project({ 'ci.json': { a: 'ci' }, 'x/.hackerrc.json': { a: 'x' } });
  setEnv({ HACKER_B: 'then' });
  const app = new Liftoff({ name: 'hacker', settings: { a: string, b: string } });
  const env = app.buildEnvironment({ cwd, configPath: `${cwd}/ci.json` });
  setEnv({ HACKER_B: 'now' });
  expect((await app.settingsFor(env, 'x/file.js')).settings).toEqual({ a: 'ci', b: 'then' });
});

test.each([
  ['user', {}, {}, 'home/.config/hacker/config.json'],
  ['user', { 'home/.hackerrc.yaml': 'port: broken' }, {}, 'home/.hackerrc.yaml'],
  ['project', { 'home/.config/hacker.yaml': '' }, {}, 'home/site/.hackerrc.json'],
  ['project', { 'home/site/package.json': { hacker: { port: 1 } } }, {}, 'home/site/package.json'],
  [
    'user',
    {},
    {
      configFiles: [
        { name: '.h', path: '.', findUp: true },
        { name: '.h', path: '~' },
      ],
    },
    'home/.h.json',
  ],
  [
    'project',
    {},
    {
      configFiles: [
        { name: '.h', path: '.', findUp: true },
        { name: '.h', path: '~' },
      ],
    },
    'home/site/.h.json',
  ],
])('save to the %s scope with %j and %j writes %s, which the next launch reads', (scope, files, options, name) => {
  const root = project({ 'home/site/package.json': {}, 'home/site/src/': '', ...files });
  setEnv({ HOME: `${root}/home` });
  const cwd = `${root}/home/site/src`;
  const app = new Liftoff({ name: 'hacker', settings: { port: number }, ...options });
  app.save({ scope, cwd }, { port: '81' });
  expect(app.buildEnvironment({ cwd })).toMatchObject({
    settings: { port: 81 },
    origins: { port: { name: `${root}/${name}` } },
  });
  expect(fs.readdirSync(cwd)).toEqual([]);
});

test('a list under several aliases is joined, unless the parser copied it to each', () => {
  const settings = { tags: { ...string, list: true, flag: ['tag', 'label'] } };
  const tagsFrom = (flags) => envIn(project(), { settings }, { flags }).settings.tags;
  expect(tagsFrom({ tag: ['a', 'c'], label: ['b'] })).toEqual(['a', 'c', 'b']);
  expect(tagsFrom({ tag: ['a', 'b'], label: ['a', 'b'] })).toEqual(['a', 'b']);
});

test("run() refuses a setting that asks for one of run's own flags", () => {
  const bin = script(
    `new Liftoff({ name: 'hacker', settings: { a: { type: 'path', flag: 'config' } } }).run(() => {});`,
  );
  expect(node([bin])).toMatchObject({ status: 1, stderr: expect.stringContaining('settings.a.flag') });
});
