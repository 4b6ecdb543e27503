import { expect, test } from 'vitest';
import { printedBy, project, script } from '../../support/world';

const printedIn = (files, body) =>
  printedBy([script(`(async () => { ${body} })().then((value) => console.log(JSON.stringify(value)));`)], {
    cwd: project(files),
  });

test.each(['c.cjs', 'c.ts'])("a tool's mock on Module._load gets the request of %s as it was written", (name) => {
  const files = { [name]: "module.exports = require('./h.cjs');", 'h.cjs': "module.exports = 'real';" };
  const body = `const Module = require('node:module');
    const load = Module._load;
    Module._load = (request, ...rest) => (request === './h.cjs' ? 'mock' : load(request, ...rest));
    return [new Liftoff({ name: 'a' }).load('${name}'), Liftoff.cosmiconfigSync('a').load('${name}').config];`;
  expect(printedIn(files, body)).toEqual(['mock', 'mock']);
});

test('one config may require a package that another is importing', () => {
  const files = {
    'node_modules/k/package.json': { type: 'module' },
    'node_modules/k/index.js': "export { n } from './n.js';",
    'node_modules/k/n.js': 'export const n = 1;',
    'a.cjs': "module.exports = import('k').then(({ n }) => n);",
    'b.cjs': "module.exports = require('k').n;",
  };
  const body =
    "const app = new Liftoff({ name: 'a' }); return Promise.all([app.loadAsync('a.cjs'), app.loadAsync('b.cjs')]);";
  expect(printedIn(files, body)).toEqual([1, 1]);
});

const NOT_YET = "if (!process.env.READY) throw new Error('not yet');";

test('an async load runs nothing before it returns', () => {
  const body = `const loading = new Liftoff({ name: 'a' }).loadAsync('c.ts');
    process.env.READY = '1';
    return loading;`;
  expect(printedIn({ 'c.ts': `${NOT_YET} export default 2;` }, body)).toBe(2);
});

test.each([
  ['cjs', 'module.exports = 2;', "try { module.exports = require('./h.cjs'); } catch { module.exports = 1; }"],
  ['mts', 'export default 2;', "export default await import('./h.mts').then((h) => h.default, () => 1);"],
])('a fresh load runs a .%s config again that caught the error of its helper', (extension, helper, config) => {
  const files = { [`h.${extension}`]: NOT_YET + helper, [`c.${extension}`]: config };
  const body = `const load = async () => (await Liftoff.cosmiconfig('a').load('c.${extension}')).config;
    const first = await load();
    process.env.READY = '1';
    return [first, await load()];`;
  expect(printedIn(files, body)).toEqual([1, 2]);
});

test('a helper that has caught an error is still shared by all configs', () => {
  const files = {
    'optional.cjs': "require('not-installed');",
    'registry.cjs': "try { require('./optional.cjs'); } catch {} exports.plugins = [];",
    'a.cjs': "require('./registry.cjs').plugins.push('a'); module.exports = {};",
    'b.cjs': "module.exports = require('./registry.cjs').plugins;",
  };
  const body = `const explorer = Liftoff.cosmiconfigSync('a');
    explorer.load('a.cjs');
    return explorer.load('b.cjs').config;`;
  expect(printedIn(files, body)).toEqual(['a']);
});

test('a failure is tried again while an unrelated load is about to fail', () => {
  const files = {
    'bad.cjs': "throw new Error('bad');",
    'c.cjs': "if (!process.env.READY) throw new Error('not yet'); module.exports = 2;",
  };
  const body = `const app = new Liftoff({ name: 'a', settings: {} });
    app.loadAsync('bad.cjs').catch(() => undefined);
    require('node:assert').throws(() => app.load('c.cjs'), /not yet/);
    process.env.READY = '1';
    return app.load('c.cjs');`;
  expect(printedIn(files, body)).toBe(2);
});

test('a failure is tried again while the load that met it is still waiting', () => {
  const files = {
    'h.mts': "if (!process.env.READY) throw new Error('not yet'); export default 2;",
    'slow.mts': "await import('./h.mts').catch(globalThis.failed); await globalThis.end; export default 1;",
    'c.mts': "export { default } from './h.mts';",
  };
  const body = `const app = new Liftoff({ name: 'a' });
    let end;
    globalThis.end = new Promise((resolve) => (end = resolve));
    await new Promise((resolve) => ((globalThis.failed = resolve), app.loadAsync('slow.mts')));
    process.env.READY = '1';
    return app.loadAsync('c.mts').finally(end);`;
  expect(printedIn(files, body)).toBe(2);
});

test('a config that was simply required is replaced by a reload', () => {
  const body = `const app = new Liftoff({ name: 'a', configFiles: ['c.js'] });
    const first = app.buildEnvironment().config;
    require('node:fs').writeFileSync('c.js', 'module.exports = { a: 2 };');
    return [first, app.buildEnvironment().config, app.buildEnvironment({ reload: true }).config].flat();`;
  expect(printedIn({ 'c.js': 'module.exports = { a: 1 };' }, body)).toEqual([{ a: 1 }, { a: 1 }, { a: 2 }]);
});

test('a config of the wrong format for its package loads at the first reload after it is mended', () => {
  const body = `const app = new Liftoff({ name: 'a', configFiles: ['c.js'] });
    const code = await app.prepareAsync().catch((error) => error.code);
    require('node:fs').writeFileSync('c.js', 'export default { a: 2 };');
    return [code, ...(await app.prepareAsync({ reload: true })).config];`;
  const files = { 'package.json': { type: 'module' }, 'c.js': 'module.exports = { a: 1 };' };
  expect(printedIn(files, body)).toEqual(['LIFTOFF_CONFIG_LOAD', { a: 2 }]);
});

test('two loads at once run a config once, though its package.json was saved a moment ago', () => {
  const files = { 'c.ts': 'await 0; globalThis.runs = (globalThis.runs ?? 0) + 1; export default {};' };
  const body = `const app = new Liftoff({ name: 'a' });
    app.load('warm.ts');
    require('node:fs').writeFileSync('package.json', '{ "type": "module" }');
    await Promise.all([app.loadAsync('c.ts'), app.loadAsync('c.ts')]);
    return globalThis.runs;`;
  expect(printedIn({ ...files, 'warm.ts': 'export {};' }, body)).toBe(1);
});
