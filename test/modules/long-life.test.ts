// What a process that lives on relies on, besides the values that histories.test.ts checks.
import path from 'node:path';
import { expect, test } from 'vitest';
import { installed, node, printedBy, project, script } from '../support/world';

const PRELUDE = `const fs = require('node:fs');
  const { once } = require('node:events');
  const { resolve } = require('node:path');
  const explorer = () => Liftoff.cosmiconfig('hacker');
  const launcher = (more) => new Liftoff({ name: 'hacker', configName: false, settings: { port: { type: 'number' } }, ...more });`;

/** A tool that prints what the body of an async function returns. */
const tool = (body: string) =>
  script(`${PRELUDE}\n(async () => { ${body} })().then((result) => console.log(JSON.stringify(result)));`);

/** The time limit only ends a process that hangs. */
const resultOf = (files, body: string, flags: string[] = []) =>
  printedBy([...flags, tool(body)], { cwd: project({ 'package.json': {}, ...files }), timeout: 30_000 });

test.each([
  ['values', 'change', 'export default track({ port: NUMBER });'],
  ['errors', 'error', "throw track(new Error('fault NUMBER'));"],
])('the old %s of a watched TypeScript config can be collected', (_, event, source) => {
  const body = `const refs = [];
    globalThis.track = (value) => (refs.push(new WeakRef(value)), value);
    const app = launcher();
    const watcher = app.watch(await app.prepareAsync());
    async function save(source, event) {
      fs.writeFileSync('next.txt', source);
      fs.renameSync('next.txt', 'hacker.config.ts');
      await once(watcher, event);
    }
    for (const number of [1, 2, 3, 4]) await save(${JSON.stringify(source)}.replace('NUMBER', number), '${event}');
    // The version before the present one may still be held, as that of a JavaScript config is.
    for (const port of [5, 6]) await save('export default { port: ' + port + ' };', 'change');
    const kept = () => refs.filter((ref) => ref.deref()).length;
    for (let round = 0; round < 20 && kept() > 0; round++) {
      // A WeakRef that has been read holds its target until the turn ends.
      await new Promise(setImmediate);
      gc();
    }
    const result = { tracked: refs.length, kept: kept() };
    watcher.close();
    return result;`;
  const { tracked, kept } = resultOf({ 'hacker.config.ts': 'export default { port: 0 };' }, body, ['--expose-gc']);
  expect(tracked).toBeGreaterThanOrEqual(4);
  expect(kept).toBe(0);
});

test('an explorer has .ts in require.extensions only while it loads, so rechoir still registers a loader', () => {
  const files = {
    ...installed('rechoir'),
    'hacker.config.ts': 'export default Object.keys(require.extensions);',
    'tasks.ts': '',
    'node_modules/register/index.js': "require.extensions['.ts'] = (module) => (module.exports = 'registered');",
  };
  const { before, during, after, tasks } = resultOf(
    files,
    `const before = Object.keys(require.extensions);
    const { config: during } = await explorer().search();
    const after = Object.keys(require.extensions);
    require(resolve('node_modules/rechoir')).prepare({ '.ts': 'register' }, resolve('tasks.ts'));
    return { before, during, after, tasks: require(resolve('tasks.ts')) };`,
  );
  expect(during).toContain('.ts');
  expect(after).toEqual(before);
  expect(tasks).toBe('registered');
});

// Where Node strips no types, the tool has no TypeScript of its own.
test.each(process.features.typescript ? ['js', 'ts'] : ['js'])(
  "after an explorer's TypeScript config, the tool's own .%s gets the build of a dual package that Node gives it",
  (extension) => {
    const source = "import { format } from 'both'; export default format;";
    const files = {
      'node_modules/both/package.json': { exports: { import: './index.mjs', require: './index.cjs' } },
      'node_modules/both/index.mjs': "export const format = 'module';",
      'node_modules/both/index.cjs': "exports.format = 'commonjs';",
      'hacker.config.ts': source,
      [`before.${extension}`]: source,
      [`after.${extension}`]: source,
    };
    const body = `const own = async (name) => (await import(require('node:url').pathToFileURL(name + '.${extension}'))).default;
      return [await own('before'), (await explorer().search()).config, await own('after')];`;
    expect(resultOf(files, body)).toEqual(['module', 'commonjs', 'module']);
  },
);

test.each([
  ['a.mjs', 'b.cjs'],
  ['b.cjs', 'a.mjs'],
])('%s and %s, which share an ES module package, load at once', (...names) => {
  const files = {
    'node_modules/preset/package.json': { type: 'module', exports: './index.js' },
    'node_modules/preset/index.js': "export * from './count.js';",
    'node_modules/preset/count.js': 'export const run = ++globalThis.runs;',
    'a.mjs': "import { run } from 'preset'; export default { run };",
    'b.cjs': "exports.run = require('preset').run;",
  };
  const body = `globalThis.runs = 0;
    return Promise.all(${JSON.stringify(names)}.map(async (name) => (await explorer().load(name)).config));`;
  expect(resultOf(files, body)).toEqual([{ run: 1 }, { run: 1 }]);
});

test("what a package loads for one of two overlapping configs is among that config's dependencies only", () => {
  // The package waits until both have called it, so neither the stack nor the order tells whose a file is.
  const files = {
    'node_modules/later/index.js': `const { promise, resolve } = globalThis.meeting;
      let callers = 0;
      module.exports = (file) => {
        if (++callers === 2) resolve();
        return promise.then(() => require(file));
      };`,
    'a.cjs': "module.exports = require('later')(__dirname + '/for-a.cjs');",
    'b.cjs': "module.exports = require('later')(__dirname + '/for-b.cjs');",
    'for-a.cjs': 'exports.port = 1;',
    'for-b.cjs': 'exports.port = 2;',
  };
  const body = `globalThis.meeting = {};
    meeting.promise = new Promise((resolve) => (meeting.resolve = resolve));
    const results = await Promise.all(['a.cjs', 'b.cjs'].map((name) => explorer().load(name)));
    return results.map(({ dependencies }) => dependencies.map((file) => require('node:path').basename(file)));`;
  expect(resultOf(files, body)).toEqual([['for-a.cjs'], ['for-b.cjs']]);
});

test('NODE_DEBUG=liftoff names who did run each file, each time that it runs', () => {
  const cwd = project({
    'package.json': {},
    'config.mts': "import './typed.cts'; import './plain.cjs'; import './edited.mjs'; export default {};",
    'typed.cts': 'export const port: number = 1;',
    'plain.cjs': '',
    'edited.mjs': 'export {};',
    'hooked.ts': 'export default {};',
    'hook.cjs': "require.extensions['.ts'] = (module, file) => module._compile('exports.a = 1;', file);",
  });
  const bin = tool(`require(resolve('hook.cjs'));
    await explorer().load('config.mts');
    fs.appendFileSync('edited.mjs', ' ');
    await explorer().load('config.mts');
    await explorer().load('hooked.ts');`);
  const { status, stderr } = node([bin], { cwd, env: { NODE_DEBUG: 'liftoff' } });
  expect(status, stderr).toBe(0);
  const runners = {};
  for (const [, file, runner] of stderr.matchAll(/^LIFTOFF \d+: (.+): (\w+), as /gm)) {
    (runners[path.relative(cwd, file)] ??= []).push(runner);
  }
  expect(runners).toEqual({
    'config.mts': ['linker', 'linker'],
    'typed.cts': ['commonjs'],
    'plain.cjs': ['node'],
    'edited.mjs': ['node', 'linker'],
    'hooked.ts': ['neighbour'],
  });
});

const projects = (configs: Record<string, string>) =>
  Object.fromEntries(
    Object.entries(configs).flatMap(([name, source]) => [
      [`${name}/package.json`, {}],
      [`${name}/hacker.config.mjs`, source],
    ]),
  );

test('settingsFor calls that overlap run a shared config function and a source once', () => {
  const source = "export default { extends: '../base.mjs' };";
  const files = {
    ...projects({ a: source, b: source, c: source }),
    'base.mjs': 'export default async () => { calls.base++; await new Promise(setImmediate); return { port: 1 }; };',
  };
  const body = `globalThis.calls = { base: 0, source: 0 };
    const load = async () => { calls.source++; await new Promise(setImmediate); return {}; };
    const app = launcher({ sources: [{ name: 'server', load }] });
    const env = await app.prepareAsync();
    const results = await Promise.all(['a/x', 'a/y', 'b/x', 'c/x'].map((file) => app.settingsFor(env, file)));
    return { ports: results.map(({ settings }) => settings.port), ...calls };`;
  expect(resultOf(files, body)).toEqual({ ports: [1, 1, 1, 1], base: 1, source: 1 });
});

test('a project whose config waits does not hold up settingsFor in another', () => {
  const files = projects({ slow: 'await gate; export default { port: 1 };', quick: 'export default { port: 2 };' });
  const body = `let open;
    globalThis.gate = new Promise((resolve) => (open = resolve));
    const app = launcher();
    const env = await app.prepareAsync();
    const slow = app.settingsFor(env, 'slow/x');
    const quick = await app.settingsFor(env, 'quick/x');
    open();
    return [(await slow).settings.port, quick.settings.port];`;
  expect(resultOf(files, body)).toEqual([1, 2]);
});

test.each([
  ['ts', 'export default', 'LIFTOFF_SYNTAX'],
  ['mts', 'export default', 'LIFTOFF_SYNTAX'],
  ['mjs', 'export default', 'LIFTOFF_SYNTAX'],
  ['cjs', 'module.exports =', 'LIFTOFF_CONFIG_LOAD'],
])('a .%s config that is edited into a syntax error fails a reload, until it is mended', (extension, start, code) => {
  const body = `const outcomes = [];
    for (const value of ['{ port: 1 }', '{ port: ', '{ port: 3 }']) {
      fs.writeFileSync('hacker.config.${extension}', '${start} ' + value + ';');
      const prepared = launcher().prepareAsync({ reload: true });
      outcomes.push(await prepared.then(({ settings }) => settings.port, ({ code }) => code));
    }
    return outcomes;`;
  expect(resultOf({}, body)).toEqual([1, code, 3]);
});
