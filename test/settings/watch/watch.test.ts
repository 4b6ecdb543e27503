import { once } from 'node:events';
import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { Liftoff, link, printedBy, project, script, started, write } from '../../support/world';

const settings = { a: { type: 'number', default: 0 }, b: { type: 'number', default: 0 } };

function watching(files, options) {
  const cwd = project(files);
  // Otherwise whatever other tests write to the temporary folder would wake the watcher.
  const app = new Liftoff({ name: 'hacker', settings, stopAt: cwd, ...options });
  const watcher = app.watch(app.buildEnvironment({ cwd }));
  onTestFinished(() => watcher.close());
  return { cwd, watcher };
}
const pause = () => new Promise((resolve) => setTimeout(resolve, 300));

test.each([
  ['an edit', { '.hackerrc.json': { a: 1 } }, { '.hackerrc.json': { a: 2 } }],
  ['an extended file', { '.hackerrc.json': { extends: './x/b' }, 'x/b.json': { a: 1 } }, { 'x/b.json': { a: 2 } }],
  [
    'the target of a link',
    { 'x/real.json': { a: 1 }, '.hackerrc.json': link('x/real.json') },
    { 'x/real.json': { a: 2 } },
  ],
  ['a ${file:…}', { '.hackerrc.json': { a: '${file:x/n}' }, 'x/n': '1' }, { 'x/n': '2' }],
  [
    "the main of a base's package",
    { '.hackerrc.json': { extends: 'b' }, 'node_modules/b/index.json': { a: 1 }, 'node_modules/b/two.json': { a: 2 } },
    { 'node_modules/b/package.json': { main: 'two.json' } },
  ],
  ['a new file in a new folder', {}, { '.config/hacker.yaml': 'a: 2' }],
  ['a new .env', {}, { '.env': 'HACKER_A=2' }],
  ['a new file in a folder source', { 'conf/': '' }, { 'conf/a': '2' }],
])('%s gives a new env and the changed keys', async (_name, before, after) => {
  const { cwd, watcher } = watching(before, { sources: [{ folder: 'conf' }] });
  await pause();
  write(cwd, after);
  expect(await once(watcher, 'change')).toMatchObject([{ cwd, settings: { a: 2, b: 0 } }, ['a']]);
});

test('an editor that saves by rename is followed again and again, and so is a removal', async () => {
  const { cwd, watcher } = watching({ '.hackerrc.json': { a: 1 } });
  for (const a of [2, 3]) {
    fs.renameSync(`${write(cwd, { temporary: { a } })}/temporary`, `${cwd}/.hackerrc.json`);
    expect((await once(watcher, 'change'))[0].settings.a).toBe(a);
  }
  fs.rmSync(`${cwd}/.hackerrc.json`);
  expect((await once(watcher, 'change'))[0].origins.a).toEqual({ source: 'default' });
});

test('a half-written file gives error, and the last good settings stand', async () => {
  const { cwd, watcher } = watching({ '.hackerrc.json': { a: 1 } });
  write(cwd, { '.hackerrc.json': '{ "a": 1, "b' });
  expect((await once(watcher, 'error'))[0].code).toBe('LIFTOFF_SYNTAX');
  write(cwd, { '.hackerrc.json': { a: 1, b: 2 } });
  expect((await once(watcher, 'change'))[1]).toEqual(['b']);
});

test('a base that is missing is noticed when it appears', async () => {
  const { cwd, watcher } = watching({ '.hackerrc.json': {} });
  write(cwd, { '.hackerrc.json': { extends: './x/base.json' } });
  await once(watcher, 'error');
  write(cwd, { 'x/base.json': { a: 2 } });
  expect((await once(watcher, 'change'))[1]).toEqual(['a']);
});

test('a custom source asks for a reload, and is stopped by close()', async () => {
  const source = {
    name: 's',
    a: 1,
    load: () => ({ a: source.a }),
    watch: (changed) => ((source.changed = changed), () => (source.changed = null)),
  };
  const { watcher } = watching({}, { sources: [source] });
  await pause();
  source.a = 2;
  source.changed();
  expect((await once(watcher, 'change'))[0].settings.a).toBe(2);
  watcher.close();
  expect(source.changed).toBeNull();
});

test.each([
  ['.hackerrc.cjs', 'module.exports = { a: N };', {}],
  ['.hackerrc.mjs', 'export default { a: N };', {}],
  ['.hackerrc.ts', 'export default { a: N as number };', {}],
  ['.hackerrc.mts', 'export default await { a: N as number };', {}],
  ['n.ts', 'export const a: number = N;', { '.hackerrc.ts': 'import { a } from "./n"; export default { a };' }],
])('an edited %s runs again, and after close() the process exits', (name, source, more) => {
  const bin = script(`
    const app = new Liftoff({ name: 'hacker', settings: ${JSON.stringify(settings)} });
    const edit = (n) => require('fs').writeFileSync('${name}', ${JSON.stringify(source)}.replace('N', n));
    app.prepareAsync().then((env) => {
      const watcher = app.watch(env).on('change', ({ settings }) => {
        if (settings.a === 2) return edit(3);
        console.log(settings.a);
        watcher.close();
      });
      edit(2);
    });`);
  expect(printedBy([bin], { cwd: project({ [name]: source.replace('N', 1), ...more }), timeout: 20_000 })).toBe(3);
});

test.each([
  ['c.json', (a) => ({ a })],
  ['c.cjs', (a) => `module.exports = { a: ${a} };`],
])('a link on the way to %s is followed to a new release', async (name, content) => {
  const { cwd, watcher } = watching(
    {
      '.hackerrc.json': { extends: `./deploy/current/${name}` },
      [`releases/1/${name}`]: content(1),
      [`releases/2/${name}`]: content(2),
      'deploy/current': link('../links/latest'),
      'links/latest': link('../releases/1'),
    },
    {},
  );
  await pause();
  fs.renameSync(`${write(cwd, { 'links/next': link('../releases/2') })}/links/next`, `${cwd}/links/latest`);
  expect((await once(watcher, 'change'))[0].settings.a).toBe(2);
});

test("a link's target that is removed is noticed when it comes back", async () => {
  const { cwd, watcher } = watching({ 'x/y/real.json': { a: 1 }, '.hackerrc.json': link('x/y/real.json') });
  await pause();
  fs.rmSync(`${cwd}/x/y`, { recursive: true });
  expect((await once(watcher, 'change'))[0].settings.a).toBe(0);
  await pause();
  write(cwd, { 'x/y/real.json': { a: 2 } });
  expect((await once(watcher, 'change'))[0].settings.a).toBe(2);
});

test('a script that did not change gives no change', async () => {
  const options = { settings: { ...settings, hook: { type: 'function' } } };
  const { cwd, watcher } = watching(
    { '.hackerrc.cjs': 'module.exports = () => ({ hook() {}, b: Math.random() });' },
    options,
  );
  write(cwd, { '.env': 'HACKER_A=2' });
  expect((await once(watcher, 'change'))[1]).toEqual(['a']);
});

const base = { 'node_modules/team-base/package.json': { main: 'lib/main.js' } };

test.each([
  ['a missing require', 'c.cjs', "exports.a = require('./x/n');", {}, { 'x/n.js': 'module.exports = 2;' }],
  ['a missing index', 'c.cjs', "exports.a = require('./x');", { 'x/': '' }, { 'x/index.js': 'module.exports = 2;' }],
  ['broken JSON', 'c.cjs', "exports.a = require('./n.json');", { 'n.json': '2,' }, { 'n.json': '2' }],
  [
    'a helper on the way',
    'c.cjs',
    "exports.a = require('./m');",
    { 'm.js': "require('./n');", 'n.js': '(' },
    { 'm.js': 'module.exports = 2;' },
  ],
  [
    'a helper that gave a bad value',
    'c.cjs',
    "exports.a = require('./n').x.a;",
    { 'n.js': '' },
    { 'n.js': 'exports.x = { a: 2 };' },
  ],
  [
    'a broken import',
    'c.ts',
    "export { a } from './n';",
    { 'n.ts': 'export const a = (' },
    { 'n.ts': 'export const a = 2;' },
  ],
  ['a missing source', 'c.mts', "export { a } from './x/n.js';", {}, { 'x/n.ts': 'export const a = 2;' }],
  [
    'a missing name',
    'c.mts',
    "export { a } from './n.mts';",
    { 'n.mts': 'export {};' },
    { 'n.mts': 'export const a = 2;' },
  ],
  ['a missing module', 'c.mjs', "export { a } from './n.mjs';", {}, { 'n.mjs': 'export const a = 2;' }],
  [
    'a broken module',
    'c.mjs',
    "export { a } from './n.mjs';",
    { 'n.mjs': 'export const a = (' },
    { 'n.mjs': 'export const a = 2;' },
  ],
  [
    'a missing package',
    'c.cjs',
    "exports.a = require('kit');",
    {},
    { 'node_modules/kit/index.js': 'module.exports = 2;' },
  ],
  [
    'a missing package whose main is no index',
    'c.cjs',
    "exports.a = require('team-base').a;",
    { 'node_modules/other/index.js': '' },
    { ...base, 'node_modules/team-base/lib/main.js': 'exports.a = 2;', 'node_modules/team-base/index.js': '' },
  ],
  [
    'a missing package with exports',
    'c.cjs',
    "exports.a = require('@team/base/a');",
    { 'node_modules/other/index.js': '' },
    {
      'node_modules/@team/base/package.json': { exports: { './a': './lib/a.js' } },
      'node_modules/@team/base/lib/a.js': 'module.exports = 2;',
    },
  ],
  [
    'a broken package',
    'c.cjs',
    "exports.a = require('kit');",
    { 'node_modules/kit/index.js': '(' },
    { 'node_modules/kit/index.js': 'module.exports = 2;' },
  ],
  [
    'a base installed later',
    'c.cjs',
    "exports.extends = 'team-base';",
    {},
    { ...base, 'node_modules/team-base/lib/main.js': 'exports.a = 2;' },
  ],
  [
    'a base installed in part',
    'c.cjs',
    "exports.extends = 'team-base';",
    { ...base, 'node_modules/team-base/lib/': '' },
    { 'node_modules/team-base/lib/main.js': 'exports.a = 2;' },
  ],
  ["a function's require", 'c.cjs', "module.exports = () => require('./n');", {}, { 'n.js': 'exports.a = 2;' }],
  [
    "a function's import",
    'c.mjs',
    "export default async () => ({ ...(await import('./n.mjs')) });",
    { 'n.mjs': 'export const a = (' },
    { 'n.mjs': 'export const a = 2;' },
  ],
  [
    "a TypeScript function's import",
    'c.mts',
    "export default async () => ({ ...(await import('./n.mts')) });",
    { 'n.mts': 'throw new Error();' },
    { 'n.mts': 'export const a = 2;' },
  ],
  [
    'a JavaScript module under TypeScript',
    'c.mts',
    "export { a } from './n.mjs';",
    { 'n.mjs': 'export const a = null.a;' },
    { 'n.mjs': 'export const a = 2;' },
  ],
  [
    'a required module that throws',
    'c.cjs',
    "exports.a = require('./n.mjs').a;",
    { 'n.mjs': 'export const a = null.a;' },
    { 'n.mjs': 'export const a = 2;' },
  ],
  [
    'a required module that is broken',
    'c.cjs',
    "exports.a = require('./n.mjs').a;",
    { 'n.mjs': 'export const a = (' },
    { 'n.mjs': 'export const a = 2;' },
  ],
  [
    "a required module's missing import",
    'c.cjs',
    "exports.a = require('./n.mjs').a;",
    { 'n.mjs': "export { a } from './m.mjs';" },
    { 'm.mjs': 'export const a = 2;' },
  ],
  [
    "a required module's import that throws",
    'c.cjs',
    "exports.a = require('./n.mjs').a;",
    { 'n.mjs': "export { a } from './m.mjs';", 'm.mjs': 'export const a = null.a;' },
    { 'm.mjs': 'export const a = 2;' },
  ],
  [
    "a required module's misspelt name",
    'c.cjs',
    "exports.a = require('./n.mjs').a;",
    { 'n.mjs': "export { a } from './m.mjs';", 'm.mjs': 'export const b = 2;' },
    { 'm.mjs': 'export const a = 2;' },
  ],
  [
    'CommonJS that throws under a required module',
    'c.cjs',
    "exports.a = require('./n.mjs').a;",
    { 'n.mjs': "export { a } from './m.cjs';", 'm.cjs': 'exports.a = null.a;' },
    { 'm.cjs': 'exports.a = 2;' },
  ],
  [
    'CommonJS that throws',
    'c.mjs',
    "export { a } from './n.cjs';",
    { 'n.cjs': 'exports.a = null.a;' },
    { 'n.cjs': 'exports.a = 2;' },
  ],
  [
    'a file that it reads',
    'c.cjs',
    "exports.a = Number(require('fs').readFileSync(__dirname + '/n.txt'));",
    {},
    { 'n.txt': '2' },
  ],
  [
    'a missing alias',
    'c.ts',
    "export { a } from '@n';",
    { 'n.ts': 'export const a = 2;' },
    { 'tsconfig.json': { compilerOptions: { paths: { '@n': ['./n.ts'] } } } },
  ],
])('after a failure over %s, mending the cause is noticed', async (_name, name, source, before, after) => {
  const cwd = project({ '.hackerrc.json': { extends: `./${name}` }, [name]: 'void 0;', ...before });
  const bin = script(`
    const app = new Liftoff({ name: 'hacker', stopAt: '.', settings: ${JSON.stringify(settings)} }).on('warning', () => {});
    app.watch(app.buildEnvironment()).on('error', () => console.log('failed')).on('change', (env) => console.log('a is', env.settings.a));
    console.log('watching');`);
  const { prints } = started(process.execPath, [bin], { cwd });
  await prints('watching');
  write(cwd, { [name]: source });
  await prints('failed');
  // The watcher looks once more by itself, and must be still before the cause is mended.
  await pause();
  await pause();
  write(cwd, after);
  await prints('a is 2');
});

test('a script that is saved while it runs is run once more', async () => {
  const { cwd, watcher } = watching({ '.hackerrc.cjs': 'exports.a = 1;' });
  await pause();
  const saveAgain = "require('fs').writeFileSync(__filename, 'exports.a = 3;');";
  write(cwd, {
    '.hackerrc.cjs': `exports.a = 2; setTimeout(() => { ${saveAgain} }, 20); module.exports = () => new Promise((resolve) => setTimeout(resolve, 40, exports));`,
  });
  expect((await once(watcher, 'change'))[0].settings.a).toBe(2);
  expect((await once(watcher, 'change'))[0].settings.a).toBe(3);
});

test('a script that is saved runs again, even with the same text', async () => {
  const source = "exports.a = Number(require('fs').readFileSync(__dirname + '/n', 'utf8'));";
  const { cwd, watcher } = watching({ '.hackerrc.cjs': source, n: '1' });
  await pause();
  write(cwd, { n: '2', '.hackerrc.cjs': source });
  expect((await once(watcher, 'change'))[0].settings.a).toBe(2);
});

test('a script that writes its own text back does not run for ever', async () => {
  const source = `const fs = require('fs');
    fs.writeFileSync(__filename, fs.readFileSync(__filename));
    exports.a = process[__filename] = (process[__filename] ?? 0) + 1;`;
  const { cwd } = watching({ '.hackerrc.cjs': source });
  await pause();
  await pause();
  expect(process[`${cwd}/.hackerrc.cjs`]).toBe(1);
});

test('a sound ES module runs once, though the CommonJS script that requires it has failed', async () => {
  const source = "exports.b = require('./n.mjs').runs;";
  const cwd = project({
    '.hackerrc.cjs': source,
    'n.mjs': 'export const runs = (globalThis.runs = (globalThis.runs ?? 0) + 1);',
  });
  const bin = script(`
    const app = new Liftoff({ name: 'hacker', stopAt: '.', settings: ${JSON.stringify(settings)} });
    app.watch(app.buildEnvironment()).on('error', () => console.log('failed')).on('change', (env) => console.log('runs', env.settings.b));
    console.log('watching');`);
  const { prints } = started(process.execPath, [bin], { cwd });
  await prints('watching');
  write(cwd, { '.hackerrc.cjs': `${source} null.a;` });
  await prints('failed');
  write(cwd, { '.hackerrc.cjs': `${source} exports.a = 2;` });
  await prints('runs 1');
});

test.each([
  ['a package', 'base', 'node_modules/base'],
  ['a scope', '@a/base', 'node_modules/@a'],
  ['a folder on the way', './a/b/dist/i.json', 'a/b'],
])('%s that is replaced by rename is seen', async (_name, base, folder) => {
  const inside = base === '@a/base' ? 'base/' : '';
  const version = (top, a) => ({
    [`${top}/${inside}package.json`]: { main: 'dist/i.json' },
    [`${top}/${inside}dist/i.json`]: { a },
  });
  const files = { '.hackerrc.json': { extends: base }, ...version(folder, 1), ...version(`${folder}-new`, 2) };
  const { cwd, watcher } = watching(files);
  await pause();
  fs.renameSync(`${cwd}/${folder}`, `${cwd}/${folder}-old`);
  fs.renameSync(`${cwd}/${folder}-new`, `${cwd}/${folder}`);
  expect((await once(watcher, 'change'))[0].settings.a).toBe(2);
});

test('a busy log beside a base neither holds a change back nor causes loads', async () => {
  let loads = 0;
  const sources = [{ name: 'count', load: () => void loads++ }];
  const files = { '.hackerrc.json': { extends: './app' }, 'app.json': { a: 1 }, 'app.log': '' };
  const { cwd, watcher } = watching(files, { sources });
  const logging = setInterval(() => fs.appendFileSync(`${cwd}/app.log`, 'x'), 10);
  onTestFinished(() => clearInterval(logging));
  write(cwd, { 'app.json': { a: 2 } });
  expect((await once(watcher, 'change'))[0].settings.a).toBe(2);
  const loadsSoFar = loads;
  await new Promise((resolve) => setTimeout(resolve, 1300));
  expect(loads).toBe(loadsSoFar);
});

test('a source that is slower than its polling gives changes, and is never called twice at once', async () => {
  let [count, running, mostRunning] = [0, 0, 0];
  const slowly = async () => {
    mostRunning = Math.max(mostRunning, ++running);
    await new Promise((resolve) => setTimeout(resolve, 1300));
    running--;
    return { a: count };
  };
  const watch = (changed) => {
    const timer = setInterval(changed, 200);
    return () => clearInterval(timer);
  };
  const load = () => (count++ === 0 ? {} : slowly());
  const { cwd, watcher } = watching({}, { sources: [{ name: 'server', load, watch }] });
  await pause();
  write(cwd, { '.hackerrc.json': { b: 1 } });
  await once(watcher, 'change');
  expect((await once(watcher, 'change'))[0].settings).toEqual({ a: 3, b: 1 });
  expect(mostRunning).toBe(1);
});

test("a source that waits on an unref'd timer is not taken for stuck", () => {
  const bin = script(`let count = 0;
    const load = () => count++ > 0 ? require('node:timers/promises').setTimeout(200, {}, { ref: false }) : {};
    const app = new Liftoff({ name: 'hacker', settings: { a: { type: 'number' } }, sources: [{ name: 'server', load }] });
    const watcher = app.watch(app.buildEnvironment()).on('change', (env) => console.log(env.settings.a, watcher.close() ?? ''));
    watcher.on('error', (error) => { throw error; });
    require('node:fs').writeFileSync('.hackerrc.json', '{ "a": 2 }');`);
  expect(printedBy([bin], { cwd: project() })).toBe(2);
});

test('a resolver that never answers holds up no later save', async () => {
  const resolvers = { never: () => new Promise(() => undefined) };
  const { cwd, watcher } = watching({ '.hackerrc.json': { a: 1 } }, { resolvers });
  write(cwd, { '.hackerrc.json': { a: '${never:x}' } });
  await pause();
  write(cwd, { '.hackerrc.json': { a: 2 } });
  expect((await once(watcher, 'change'))[0].settings.a).toBe(2);
});
