// Runs inside Windows Node, in a folder where gulp and this package are installed. vitest cannot start under Wine.
const assert = require('node:assert/strict');
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const Liftoff = require('liftoff');

function project(files = {}) {
  const cwd = fs.mkdtempSync(path.join(__dirname, 'Case-'));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
    fs.writeFileSync(path.join(cwd, name), text);
  }
  Object.assign(process.env, {
    USERPROFILE: path.join(cwd, 'Home'),
    APPDATA: path.join(cwd, 'Roaming'),
    LOCALAPPDATA: path.join(cwd, 'Local'),
  });
  return cwd;
}
const tool = (options) =>
  new Liftoff({
    name: 'hacker',
    settings: { port: { type: 'number' }, files: { type: 'glob' }, out: { type: 'path' } },
    ...options,
  });
const settingsIn = (cwd, flags) => tool().buildEnvironment({ cwd, flags }).settings;
const node = (args, cwd) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });

test('this is Windows', () => assert.equal(process.platform, 'win32'));

test('there is no system layer', () => {
  const folder = path.resolve('/etc/hacker');
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'config.json'), '{ "port": 1 }');
  assert.deepEqual(settingsIn(project()), {});
});

test('APPDATA is read where the XDG place has nothing', () => {
  const roaming = { 'Roaming/hacker/config.yaml': 'port: 1' };
  assert.equal(settingsIn(project(roaming)).port, 1);
  assert.equal(settingsIn(project({ ...roaming, 'Home/.config/hacker/config.yaml': 'port: 2' })).port, 2);
});

test('letter case counts for nothing in an rc name, the home folder or stopAt', () => {
  assert.equal(settingsIn(project({ '.HackerRC.json': '{ "port": 1 }' })).port, 1);
  const cwd = project({
    'Home/.hackerrc': '',
    'Home/site/package.json': '{}',
    'Home/site/.env': 'HACKER_PORT=5',
  });
  assert.equal(settingsIn(path.join(cwd, 'Home/site').toLowerCase()).port, 5);
  fs.writeFileSync(path.join(cwd, 'hackerfile.js'), '');
  assert.equal(
    tool({ stopAt: path.join(cwd, 'HOME') }).buildEnvironment({ cwd: path.join(cwd, 'Home') }).configPath,
    null,
  );
});

test('preferLocal knows the running bin in another letter case', () => {
  const cwd = project({
    'node_modules/hacker/package.json': '{ "bin": "bin.js" }',
    'node_modules/hacker/bin.js': `console.log('started'); new (require('liftoff'))({ name: 'hacker', preferLocal: true }).run(() => {});`,
  });
  assert.equal(node([path.join(cwd, 'node_modules/hacker/bin.js').toLowerCase()], cwd).stdout, 'started\n');
});

test('globs come out with slashes, and ~ and UNC paths whole', () => {
  const cwd = project();
  const base = cwd.replaceAll('\\', '/');
  const globOf = (files) => settingsIn(cwd, { files }).files;
  assert.equal(globOf('src\\**\\*.js'), `${base}/src/**/*.js`);
  assert.equal(globOf('!~\\*.js'), `!${base}/Home/*.js`);
  assert.equal(globOf('D:\\a\\*.js'), 'D:/a/*.js');
  assert.equal(globOf('\\\\server\\share\\*.js'), '//server/share/*.js');
  assert.equal(settingsIn(cwd, { out: '~\\x' }).out, path.join(cwd, 'Home', 'x'));
});

test('save waits for a reader that has the file open', async () => {
  const file = path.join(project({ 'a.json': '{ "port": 1 }' }), 'a.json');
  const reader = spawn(process.execPath, [
    '-e',
    `fs.openSync(process.argv[1], 'r'); console.log('open'); setTimeout(() => {}, 500);`,
    file,
  ]);
  await once(reader.stdout, 'data');
  tool().save(file, { port: 2 });
  assert.deepEqual(tool().load(file), { port: 2 });
  assert.deepEqual(fs.readdirSync(path.dirname(file)), ['a.json']);
});

test('a TypeScript main config can be imported, and is cached', async () => {
  const cwd = project({
    'hackerfile.mts': "import { a } from '@/a';\nexport default await a;",
    'src/a.ts': 'export const a: number = 1;',
    'tsconfig.json': '{ "files": [], "references": [{ "path": "./node.json" }] }',
    'node.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
  });
  const app = tool({ extensions: Liftoff.extensions });
  const env = await new Promise((done) => app.prepare({ cwd }, (env) => app.execute(env, done)));
  assert.equal((await import(pathToFileURL(env.configPath))).default, 1);
  assert.equal(fs.readdirSync(path.join(cwd, 'Local/liftoff-ts')).length, 2);
});

test('gulp runs a TypeScript gulpfile, after a respawn', () => {
  const cwd = project({
    'gulpfile.ts':
      "import { series } from 'gulp';\nimport { Word } from './word';\nexport default series(async () => console.log(Word.Ran, typeof gc));",
    'word.ts': "export enum Word { Ran = 'ran' }",
  });
  const { status, stdout, stderr } = node([path.join(__dirname, 'node_modules/gulp/bin/gulp.js'), '--expose-gc'], cwd);
  assert.match(stdout, /ran function/, stderr);
  assert.equal(status, 0);
});
