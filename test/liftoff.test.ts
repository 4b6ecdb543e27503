import { EventEmitter } from 'node:events';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Liftoff, printedBy, project, ROOT, script, thrownBy } from './support/world';

test.each([
  [{}, 'You must specify a processTitle. The name option would supply it, but is undefined.'],
  [{ processTitle: 'a', moduleName: 'a' }, 'You must specify a configName.'],
  [{ name: 7 }, 'The name option must be a string, but is 7.'],
  [{ name: 'a', searchPaths: 'x' }, 'The searchPaths option must be a list of strings, but is "x".'],
  [{ name: 'a', extensions: { '.x': 4 } }, "but is { '.x': 4 }"],
  [{ name: 'a', respawn: 'fork' }, 'The respawn option must be "child" or "replace", but is "fork".'],
  ['hacker', 'The options must be an object'],
])('the options %j fail at construction', (options, message) => {
  const error = thrownBy(() => new Liftoff(options));
  expect(error).toBeInstanceOf(Liftoff.LiftoffError);
  expect(error).toMatchObject({ code: 'LIFTOFF_INVALID_OPTION', message: expect.stringContaining(message) });
});

test('options are readable on the instance, which is an EventEmitter', () => {
  const app = new Liftoff({ name: 'hacker', mine: 1 });
  expect(app).toBeInstanceOf(EventEmitter);
  expect(app).toMatchObject({ processTitle: 'hacker', moduleName: 'hacker', configName: 'hackerfile', mine: 1 });
  expect(app.extensions).toEqual({ '.js': null, '.json': null });
});

test("the caller's objects are never changed", () => {
  const cwd = project({ '.hacker.json': { preload: 'x' } });
  const options = { name: 'hacker', searchPaths: [cwd], configFiles: [{ name: '.hacker', path: '.' }] };
  const prepareOptions = { cwd, preload: ['a'] };
  const before = structuredClone([options, prepareOptions]);
  expect(new Liftoff(options).buildEnvironment(prepareOptions).preload).toEqual(['a', 'x']);
  expect([options, prepareOptions]).toEqual(before);
});

test('prepare calls back at once and execute later, both on the instance', () => {
  const bin = script(`
    const app = new Liftoff({ name: 'hacker' });
    const order = [];
    app.prepare({}, function (env) {
      order.push('prepare', this === app, process.title);
      app.execute(env, function () { console.log(JSON.stringify([...order, 'execute', this === app])); });
    });
    order.push('returned');`);
  expect(printedBy([bin], { cwd: project() })).toEqual(['prepare', true, 'hacker', 'returned', 'execute', true]);
});

test('a missing callback throws, unless the launch is a completion request', () => {
  const app = new Liftoff({ name: 'hacker', completions: (shell) => `for ${shell}` });
  expect(() => app.prepare({})).toThrow('You must provide a callback function.');
  expect(() => app.execute({})).toThrow('You must provide a callback function.');
  expect(app.execute({ completion: 'zsh' })).toBe('for zsh');
});

test('require and import give the same objects, and every bundle throws the same class', () => {
  const bin = script(
    `import { Liftoff as Named, LiftoffError } from 'liftoff-ts';
     import { createRequire } from 'node:module';
     const required = createRequire(import.meta.url)('liftoff-ts');
     const error = await new Liftoff({ name: 'a' }).loadAsync('broken.yaml').catch((error) => error);
     console.log(JSON.stringify([Named === Liftoff, required === Liftoff, error instanceof LiftoffError]));`,
    'bin.mjs',
  );
  expect(printedBy([bin], { cwd: project({ 'broken.yaml': 'a: [' }) })).toEqual([true, true, true]);
});

test.each([
  ['{ name }', `{ name: 'hacker' }`],
  [
    "gulp's shape",
    `{ name: 'hacker', v8flags: true, extensions: { '.js': null, '.ts': 'ts-node/register' },
       configFiles: [{ name: '.hacker', path: '.', findUp: true }, { name: '.hacker', path: '~' }] }`,
  ],
])("a launch with %s loads one file, and none of Node's own modules", (_name, options) => {
  const cwd = project({ 'hackerfile.js': '', 'a/b/': '', 'node_modules/hacker/index.js': '' });
  const bin = script(`
    const before = process.moduleLoadList.length;
    const app = new Liftoff(${options});
    app.prepare({}, (env) => app.execute(env, () => {
      const loaded = [Object.keys(require.cache), process.moduleLoadList.slice(before), env.modulePath];
      console.log(JSON.stringify(loaded));
    }));`);
  expect(printedBy([bin, 'build'], { cwd: path.join(cwd, 'a/b') })).toEqual([
    [bin, path.join(ROOT, 'dist/index.js')],
    [],
    path.join(cwd, 'node_modules/hacker/index.js'),
  ]);
});

test.each([
  ['a script in configFiles', `configFiles: [{ name: '.hacker', path: '.' }]`, ['index', 'config']],
  ['settings in JSON and YAML', `settings: { port: { type: 'number' } }`, ['index', 'settings', 'config', 'data']],
])("a launch with %s loads only that code, and of Node's own modules only node:module", (_name, options, chunks) => {
  const cwd = project({
    '.hacker.js': 'exports.port = 1;',
    '.hackerrc.json': { port: 1 },
    '.hackerrc.ci.yaml': 'port: 2',
  });
  const bin = script(`
    require('node:module');
    const before = process.moduleLoadList.length;
    new Liftoff({ name: 'hacker', ${options} }).prepare({}, () => {
      console.log(JSON.stringify([Object.keys(require.cache), process.moduleLoadList.slice(before)]));
    });`);
  const [files, nodesOwn] = printedBy([bin], { cwd, env: { NODE_ENV: 'ci' } });
  expect(files.filter((file) => file.startsWith(ROOT)).sort()).toEqual(
    chunks.map((name) => path.join(ROOT, `dist/${name}.js`)).sort(),
  );
  expect(nodesOwn).toEqual([]);
});

test('a typed flag and a local tool with exports load no code for configs', () => {
  const cwd = project({
    'hackerfile.js': '',
    'node_modules/hacker/package.json': { exports: './main.js' },
    'node_modules/hacker/main.js': '',
  });
  const bin = script(`
    const app = new Liftoff({ name: 'hacker', v8flags: ['--expose-gc'] });
    app.prepare({}, (env) => app.execute(env, () => console.log(JSON.stringify(Object.keys(require.cache)))));`);
  const loaded = printedBy([bin, '--silent'], { cwd }).map((file) => path.basename(file));
  expect(loaded).toEqual(['bin.cjs', 'index.js', 'resolver.js', 'known-flags.js']);
});

test('the table of extensions can be imported by name, and loads when it is first read', () => {
  const bin = script(
    `import { extensions } from 'liftoff-ts';
     import { createRequire } from 'node:module';
     import { inspect } from 'node:util';
     const isLoaded = () => Object.keys(createRequire(import.meta.url).cache).some((file) => file.includes('interpret'));
     console.log(JSON.stringify([isLoaded(), inspect(extensions).includes('.coffee'), isLoaded(), { ...Liftoff.extensions }['.toml']]));`,
    'bin.mjs',
  );
  expect(printedBy([bin])).toEqual([false, true, true, null]);
});

test('the table of extensions keeps what a tool does to it', () => {
  const bin = script(`
    const table = Liftoff.extensions;
    table['.js'] = 'mine';
    delete table['.ts'];
    table[require('node:util').inspect.custom] = () => 'a table';
    console.log(JSON.stringify([table['.js'], '.ts' in table, '.yaml' in table]));`);
  expect(printedBy([bin])).toEqual(['mine', false, true]);
});

test('reloading a config that requires a linked copy of this package does not load the package again', () => {
  const cwd = project({
    '.hackerrc.cjs': `require(${JSON.stringify(ROOT)}); exports.port = 1;`,
    'broken.yaml': 'a: [',
  });
  const bin = script(`
    const app = new Liftoff({ name: 'hacker', settings: { port: { type: 'number' } } });
    app.prepareAsync().then(() => app.prepareAsync({ reload: true })).then(() => app.loadAsync('broken.yaml')).catch((error) => {
      console.log(JSON.stringify([error.code, error instanceof Liftoff.LiftoffError, require('liftoff-ts') === Liftoff]));
    });`);
  expect(printedBy([bin], { cwd })).toEqual(['LIFTOFF_SYNTAX', true, true]);
});
