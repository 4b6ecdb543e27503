// What an explorer does beyond cosmiconfig, and the files that only one of its versions reads.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isRoot, Liftoff, node, printedBy, project, ROOT, script, thrownBy } from '../../support/world';

describe.each(['cosmiconfig', 'cosmiconfigSync'])('%s', (factory) => {
  const make = (options?) => Liftoff[factory]('hacker', options);
  const configOf = async (name, text) => (await make().load(`${project({ [name]: text })}/${name}`))?.config;
  const failureOf = (call) =>
    (async () => call())().then(
      () => expect.unreachable('nothing was thrown'),
      (error) => error,
    );

  /** Scripts change the process that runs them, so they get one of their own. */
  const binOf = (body) =>
    script(
      `import fs from 'node:fs';
      import { ${factory}, defaultLoadersSync } from 'liftoff-ts';
      const make = (options) => ${factory}('hacker', options);
      console.log(JSON.stringify(await (async () => { ${body} })()));`,
      'bin.mjs',
    );
  const printedIn = (files, body) => printedBy([binOf(body)], { cwd: project(files) });

  test('$import keeps instances whole, merges their keys once, and leaves the base as it was', () => {
    const files = {
      'log.cjs': `exports.Log = class { #lines = 1; constructor(keys) { Object.assign(this, keys); } lines() { return this.#lines; } };
        exports.plugin = { rules: ['a'] };`,
      'base.mjs': `import log from './log.cjs'; export default { plugin: log.plugin, log: new log.Log({ to: ['a'], level: 1 }) };`,
      'c.mjs': `import log from './log.cjs'; export default { $import: 'base.mjs', plugin: log.plugin, log: new log.Log({ to: ['b'] }) };`,
    };
    const body = `await make().load('c.mjs');
      const { config } = await make().load('c.mjs');
      const base = (await make().load('base.mjs')).config;
      return [config.log, config.log.lines(), config.plugin === base.plugin, base.log];`;
    expect(printedIn(files, body)).toEqual([{ to: ['a', 'b'], level: 1 }, 1, true, { to: ['a'], level: 1 }]);
  });

  test('$import leaves an instance that two keys share as it was', () => {
    const files = {
      'k.cjs': 'module.exports = class { constructor(keys) { Object.assign(this, keys); } };',
      'base.cjs': "const K = require('./k.cjs'); module.exports = { p: new K({ y: 1 }), q: new K({ z: 1 }) };",
      'c.cjs': "const s = new (require('./k.cjs'))({ x: 1 }); module.exports = { $import: 'base.cjs', p: s, q: s, s };",
    };
    expect(printedIn(files, "return (await make().load('c.cjs')).config;")).toEqual({
      p: { x: 1, y: 1 },
      q: { x: 1, z: 1 },
      s: { x: 1 },
    });
  });

  const WITH_PRIVATE = 'class P { #s = 1; constructor(keys) { Object.assign(this, keys); } s() { return this.#s; } }';
  const exporting = (value) =>
    `const P = (globalThis.P ??= ${WITH_PRIVATE}), p = new P({ l: [2] }); module.exports = ${value};`;

  test.each([
    ['is merged twice', "{ $import: ['z.cjs', 'b.cjs'] }", { x: { z: 0, l: [1, 2] }, y: { l: [2] } }],
    [
      'has its lists joined',
      "{ $import: 'b.cjs', x: { l: [3] }, y: { l: [4] } }",
      { x: { l: [1, 2, 3] }, y: { l: [2, 4] } },
    ],
    ['also stands unmerged', "{ $import: 'a.cjs', x: p, y: p }", { x: { l: [1, 2] }, y: { l: [2] } }],
    ['has a key that cannot change', "{ $import: 'a.cjs', x: Object.freeze(p) }", { x: { l: [1, 2] } }],
  ])('$import gives the right keys where an instance with private members %s', (_, config, expected) => {
    const files = {
      'z.cjs': exporting('{ x: new P({ z: 0 }) }'),
      'a.cjs': exporting('{ x: new P({ l: [1] }) }'),
      'b.cjs': exporting("{ $import: 'a.cjs', x: p, y: p }"),
      'c.cjs': exporting(config),
    };
    const body = "return [(await make().load('c.cjs')).config, (await import(process.cwd() + '/b.cjs')).default.x];";
    expect(printedIn(files, body)).toEqual([expected, { l: [2] }]);
  });

  test('$import keeps a frozen instance that needs no new key, and the class of a list', () => {
    const files = {
      'a.cjs': exporting('{ x: new P({ a: 1 }), list: class List extends Array {}.of(1) }'),
      'c.cjs': exporting("{ $import: 'a.cjs', x: Object.freeze(new P({ a: 2 })), list: [2] }"),
    };
    const body = `const { x, list } = (await make().load('c.cjs')).config;
      return [x, x.s(), list, list.constructor.name];`;
    expect(printedIn(files, body)).toEqual([{ a: 2 }, 1, [1, 2], 'List']);
  });

  test('$import is held to the budget of settings', async () => {
    const cwd = project({ 'b.json': { text: 'x'.repeat(1_000_000) }, 'c.json': { $import: Array(40).fill('b.json') } });
    expect(await failureOf(() => make().load(`${cwd}/c.json`))).toMatchObject({ code: 'LIFTOFF_LIMIT' });
  });

  test('a place whose transform misses a file is passed over', () => {
    const body = `const transform = (found) => (found.config.base && fs.readFileSync(found.config.base), found);
      process.removeAllListeners('warning');
      return (await make({ transform }).search()).config;`;
    expect(printedIn({ '.hackerrc': 'base: gone', '.hackerrc.json': { a: 2 } }, body)).toEqual({ a: 2 });
  });

  test('a YAML comment may touch a quote, a bracket or a comma, but not a plain word', async () => {
    const text = `a: "1"# x\nb: '2'# x\nc: [# x\n  3,# x\n  4]# x\nd: { e: 5 }# x\nf: it's#6\n`;
    expect(await configOf('c.yaml', text)).toEqual({ a: '1', b: '2', c: [3, 4], d: { e: 5 }, f: "it's#6" });
  });

  test('a config that throws an object with no prototype is named', () => {
    const body = `try { await make().load('c.mjs'); } catch ({ message }) { return message; }`;
    expect(printedIn({ 'c.mjs': 'throw Object.create(null);' }, body)).toMatch(/c\.mjs\nIt threw an object/);
  });

  test("under tsx's hooks, an ES module's config is its default export", () => {
    const cwd = project({ 'hacker.config.mjs': 'export default { a: 1 };' });
    const hooks = ['--import', `${ROOT}/node_modules/tsx/dist/loader.mjs`];
    expect(printedBy([...hooks, binOf("return (await make().load('hacker.config.mjs')).config;")], { cwd })).toEqual({
      a: 1,
    });
  });

  test('TypeScript loads with an enum, an alias and a helper, and lists them', () => {
    const files = {
      'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./lib/*'] } } },
      'lib/level.ts': 'export enum Level { Off, Warn }',
      'hacker.config.ts': `import { Level } from '@/level'; export default { $import: 'base.yml', semi: Level.Warn };`,
      'base.yml': 'quotes: 2',
    };
    const body = `const found = await make({ transform: (result) => ({ ...result }) }).search();
      return [found.config, Object.keys(found), found.dependencies.map((file) => file.slice(process.cwd().length))];`;
    expect(printedIn(files, body)).toEqual([
      { quotes: 2, semi: 1 },
      ['config', 'filepath'],
      ['/base.yml', '/lib/level.ts'],
    ]);
  });

  const SCRIPTS = [
    ['c.ts', 'n.ts', `import { n } from './n'; export default { n };`, (n) => `export const n: number = ${n};`],
    ['c.mjs', 'n.mjs', `import { n } from './n.mjs'; export default { n };`, (n) => `export const n = ${n};`],
    ['c.js', 'n.js', `import { n } from './n.js'; export default { n };`, (n) => `export const n = ${n};`],
    ['c.cjs', 'n.cjs', `module.exports = { n: require('./n.cjs') };`, (n) => `module.exports = ${n};`],
  ];
  test.each(SCRIPTS)(
    "%s's helper is read again when it should be, and not before",
    (config, helper, text, helperOf) => {
      const edit = (n) => `fs.writeFileSync('${helper}', '${helperOf(n)}');`;
      const body = `
      const seen = [];
      const look = async (explorer) => seen.push((await explorer.load('${config}')).config.n);
      const [kept, uncached] = [make(), make({ cache: false })];
      await look(kept); ${edit(22)} await look(kept);
      kept.clearCaches(); await look(kept);
      ${edit(333)} await look(uncached);
      ${edit(4444)} await look(make());
      return seen;`;
      expect(printedIn({ [config]: text, [helper]: helperOf(1) }, body)).toEqual([1, 1, 22, 333, 4444]);
    },
  );

  test('an unchanged ES module that adds to its base does not run again, even through a wrapped loader', () => {
    const body = `
      const explorer = make({ cache: false, loaders: { '.mjs': (file, text) => ({ ...defaultLoadersSync['.mjs'](file, text) }) } });
      await explorer.load('c.mjs');
      return (await explorer.load('c.mjs')).config;`;
    const files = {
      'c.mjs': `import b from './b.mjs'; b.list.push(1); export default b;`,
      'b.mjs': 'export default { list: [] };',
    };
    expect(printedIn(files, body)).toEqual({ list: [1] });
  });

  test.runIf(factory === 'cosmiconfig')('an edit behind an import() of a computed name is seen', () => {
    const body = `
      const explorer = make();
      await explorer.load('c.mjs');
      fs.writeFileSync('n.mjs', 'export default 22;');
      explorer.clearCaches();
      return (await explorer.load('c.mjs')).config;`;
    const files = { 'c.mjs': `export default (await import('./n' + '.mjs')).default;`, 'n.mjs': 'export default 1;' };
    expect(printedIn(files, body)).toBe(22);
  });

  test('CommonJS that passes on an ES module gives its namespace', () => {
    const files = { '.hackerrc.js': `module.exports = require('./b.mjs');`, 'b.mjs': 'export const a = 1;' };
    expect(printedIn(files, 'return (await make().search()).config;')).toEqual({ a: 1 });
  });

  test("a tool's default loader, null options and own `dependencies` work as they do in cosmiconfig", async () => {
    const transform = (found) => Object.assign(found, { dependencies: 'own' });
    const explorer = make({ loaders: { default: () => 'mine' }, packageProp: null, transform });
    const filepath = `${project({ 'a.toml': 'a = 1' })}/a.toml`;
    expect(await explorer.load(filepath)).toEqual({ config: 'mine', filepath, dependencies: 'own' });
  });

  test.each(['js', 'mjs', 'ts'])('a .%s config that throws runs once, and the error has its place', (extension) => {
    const name = `hacker.config.${extension}`;
    const body = `try { await make({ searchPlaces: ['${name}'] }).search(); }
      catch ({ message, filepath, cause }) { return { runs, message, filepath, cause: cause.message }; }`;
    expect(
      printedIn({ [name]: `globalThis.runs = (globalThis.runs ?? 0) + 1;\nthrow new Error('no');` }, body),
    ).toEqual({
      runs: 1,
      message: expect.stringContaining(`${name}:2:7: no`),
      filepath: expect.stringContaining(name),
      cause: 'no',
    });
  });

  test('top-level await needs the async explorer, and the error says so', () => {
    const body = `try { return (await make().load('c.mjs')).config; } catch ({ message }) { return message; }`;
    expect(printedIn({ 'c.mjs': `export default await 'waited';` }, body)).toMatch(
      factory === 'cosmiconfig'
        ? /^waited$/
        : /cosmiconfigSync\(\) cannot wait for\. The tool must use cosmiconfig\(\)/,
    );
  });

  test("CommonJS is given as it is, whatever its exports' names", () => {
    const files = { '.hackerrc.js': 'exports.__esModule = true; exports.default = 1;' };
    expect(printedIn(files, 'return (await make().search()).config;')).toEqual({ __esModule: true, default: 1 });
  });

  test('a place that names a missing file is passed over, with a warning', () => {
    const cwd = project({ '.hackerrc': '$import: gone.yml', '.hackerrc.json': '"next"' });
    const { stdout, stderr } = node([binOf('return (await make().search()).config;')], { cwd });
    expect(stdout).toBe('"next"\n');
    expect(stderr).toMatch(/Skipped .*\.hackerrc: ENOENT.*gone\.yml/);
  });

  test.runIf(isRoot)("a stranger's file in a shared folder above is skipped, with a warning", () => {
    const cwd = project({ '.hackerrc.json': '1', 'mine/': '' });
    fs.chmodSync(cwd, 0o1777);
    fs.chownSync(`${cwd}/.hackerrc.json`, 12_345, 12_345);
    const body = `const explorer = make({ stopDir: '.' }); return [(await explorer.search()).config, await explorer.search('mine')];`;
    const { stdout, stderr } = node([binOf(body)], { cwd });
    expect(stdout).toBe('[1,null]\n');
    expect(stderr).toContain('belongs to another user');
  });

  test.each([
    ['team-config\n', 'team-config'],
    ['[a]', ['a']],
    ['a = 1', 'a = 1'],
    ['# Nothing.', undefined],
    ['text: |\n  module.exports = {}\n', { text: 'module.exports = {}\n' }],
    ['a: [\nb,\nc\n]\nd: "e\nf"', { a: ['b', 'c'], d: 'e f' }],
    ['a: 2001-01-01\n3.10: b', { a: '2001-01-01', '3.1': 'b' }],
    ['a: &a { b: 1 }\nc: { <<: *a }', { a: { b: 1 }, c: { b: 1 } }],
    ['a: !!set { b }\nc: !!timestamp 2001-01-01', { a: { b: null }, c: new Date('2001-01-01') }],
    ['\uFEFFa: 1\r\nb: 2\r\n', { a: 1, b: 2 }],
    [Buffer.from('\uFEFFa: é', 'utf16le'), { a: 'é' }],
  ])('the rc file %j', async (text, config) => expect(await configOf('.hackerrc', text)).toEqual(config));

  test('every built-in format has a loader', async () => {
    expect(await configOf('a.toml', 'a = 1')).toEqual({ a: 1 });
    expect(await configOf('a.json5', '{ a: 1 }')).toEqual({ a: 1 });
    expect(await configOf('a.json', '{ "a": 1 } // A comment.')).toEqual({ a: 1 });
  });

  test.each([
    [{ 'a.json': '{\n"a": }' }, { code: 'LIFTOFF_SYNTAX', line: 2 }],
    [{}, { code: 'ENOENT' }],
    [{ 'a.json': '['.repeat(300) + ']'.repeat(300) }, { code: 'LIFTOFF_LIMIT' }],
    [{ 'a.json': ' '.repeat(17 * 2 ** 20) }, { code: 'LIFTOFF_LIMIT' }],
    [{ 'a.json': { $import: 5 } }, { code: 'LIFTOFF_EXTENDS_INVALID' }],
    [{ 'a.json': { $import: 'a.json' } }, { code: 'LIFTOFF_EXTENDS_CYCLE' }],
  ])('fault %# has its code and its file', async (files, expected) => {
    const filepath = `${project(files)}/a.json`;
    const error = await failureOf(() => make().load(filepath));
    expect(error).toMatchObject({ ...expected, filepath, message: expect.stringContaining(filepath) });
  });

  test('imports that double at each file are refused', async () => {
    const files = Array.from({ length: 40 }, (_, n) => [`${n}.json`, { $import: [`${n + 1}.json`, `${n + 1}.json`] }]);
    const cwd = project({ ...Object.fromEntries(files), '40.json': {} });
    expect((await failureOf(() => make().load(`${cwd}/0.json`))).code).toBe('LIFTOFF_LIMIT');
  });

  test.each([
    [{ searchPlaces: ['a.conf'] }, '".conf"'],
    [{ searchStrategy: 'up' }, 'searchStrategy'],
    [{ searchStrategy: 'none', stopDir: '.' }, 'stopDir'],
  ])('the options %j are refused at once', (options, words) => {
    expect(thrownBy(() => make(options))).toMatchObject({
      code: 'LIFTOFF_INVALID_OPTION',
      message: expect.stringContaining(words),
    });
  });
});

test.each(['c.ts', 'c.mjs'])('the sync explorer names the import of %s that awaits', (name) => {
  const cwd = project({ [name]: "export { default } from './b.mjs';", 'b.mjs': 'export default await 1;' });
  const bin = script(
    `try { Liftoff.cosmiconfigSync('a').load('${name}'); } catch ({ message }) { console.log(JSON.stringify(message)); }`,
  );
  expect(printedBy([bin], { cwd })).toMatch(/imports \S+b\.mjs, and that uses top-level await/);
});
