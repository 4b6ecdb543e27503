import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  IS_STRESS,
  installed,
  isRoot,
  Liftoff,
  printedBy,
  project,
  script,
  seeded,
  setEnv,
  write,
} from '../../support/world';

const search = (from, options = {}) => new Liftoff({ name: 'hacker', ...options }).searchConfig(from);

const SCRIPTS = ['.js', '.ts', '.cjs', '.mjs'];
const RC = ['', '.json', '.yaml', '.yml', ...SCRIPTS];
const NAMES = [
  'package.json',
  ...RC.flatMap((extension) => [`.hackerrc${extension}`, `.config/hackerrc${extension}`]),
  ...SCRIPTS.map((extension) => `hacker.config${extension}`),
];
const FOLDERS = ['.', 'home', 'home/a', 'home/a/b', 'other', 'other/c'];
const PLACES = [
  ...FOLDERS.flatMap((folder) => NAMES.map((name) => `${folder}/${name}`)),
  ...RC.map((extension) => `home/.config/hacker/config${extension}`),
];

function textOf(name, kind) {
  const json = JSON.stringify({ object: { name }, list: [name], empty: {}, null: null, false: false }[kind] ?? {});
  const isOther = kind === 'blank' || kind === 'comment';
  if (name.endsWith('package.json')) return isOther ? '{ "name": "hacker" }' : `{ "hacker": ${json} }`;
  if (kind === 'blank') return '\n';
  if (/\.c?js$/.test(name)) return kind === 'comment' ? '// Nothing.' : `module.exports = ${json};`;
  if (/\.(?:ts|mjs)$/.test(name)) return `export ${kind === 'comment' ? 'const named =' : 'default'} ${json};`;
  if (name.endsWith('.json')) return json;
  return kind === 'comment' ? '# Nothing.\n' : kind === 'object' ? `name: ${name}\n` : json;
}

test('it finds what cosmiconfig 9 finds, in generated layouts', () => {
  const kind = fc.constantFrom('object', 'object', 'list', 'empty', 'null', 'false', 'blank', 'comment', 'folder');
  const layout = fc.record({
    files: fc.uniqueArray(fc.tuple(fc.constantFrom(...PLACES), kind), {
      selector: ([name]) => name,
      maxLength: 30,
      size: 'max',
    }),
    stop: fc.option(fc.constantFrom(...FOLDERS), { freq: 2, nil: undefined }),
  });
  const root = project(installed('cosmiconfig'));
  const layouts = fc.sample(layout, seeded(120)).map(({ files, stop }, index) => {
    const entries = files.map(([name, kind]) => (kind === 'folder' ? [`${name}/`, ''] : [name, textOf(name, kind)]));
    const sources = FOLDERS.map((folder) => [`${folder}/x.js`, '']);
    // Node cannot load a script below a folder that is called package.json.
    const sound = entries.filter(([name]) => !name.endsWith('package.json/'));
    return { base: write(path.join(root, String(index)), Object.fromEntries([...sources, ...sound])), stop };
  });
  const bin = script(`
    const path = require('node:path');
    const { cosmiconfig } = require(${JSON.stringify(`${root}/node_modules/cosmiconfig`)});
    (async () => {
      const [ours, theirs] = [[], []];
      for (const { base, stop } of ${JSON.stringify(layouts)}) {
        process.env.XDG_CONFIG_HOME = path.join(base, 'home/.config');
        process.env.HOME = path.join(base, 'home');
        const stopAt = stop && path.join(base, stop);
        const app = new Liftoff({ name: 'hacker', stopAt });
        const explorer = cosmiconfig('hacker', { searchStrategy: 'global', ...(stopAt && { stopDir: stopAt }) });
        for (const folder of ${JSON.stringify(FOLDERS)}) {
          for (const from of [path.join(base, folder, 'x.js'), path.join(base, folder)]) {
            const found = await explorer.search(from);
            theirs.push([from, found && { config: found.config, filepath: found.filepath }]);
            ours.push([from, await app.searchConfig(from)]);
          }
        }
      }
      console.log(JSON.stringify({ ours, theirs }));
    })();`);
  const { ours, theirs } = printedBy([bin], { cwd: root });
  expect(ours).toEqual(theirs);
  expect(new Set(theirs.map(([, found]) => found && path.basename(found.filepath))).size).toBeGreaterThan(
    IS_STRESS ? 20 : 10,
  );
});

test('the export comes as it is, and runs once for any number of files', async () => {
  const cwd = project({
    'hacker.config.cjs': `globalThis.searchRuns = (globalThis.searchRuns ?? 0) + 1; module.exports = (n) => n + 1;`,
    'app/.hackerrc.yaml': 'extends: [plugin:x/all]\ntag: v${version}\n',
  });
  const app = new Liftoff({ name: '@scope/hacker' });
  const all = await Promise.all(['a.js', 'b/c.js', 'b/d.js'].map((file) => app.searchConfig(path.join(cwd, file))));
  expect(all.map(({ config }) => config(1))).toEqual([2, 2, 2]);
  expect(globalThis.searchRuns).toBe(1);
  const { config } = await app.searchConfig(`${cwd}/app`);
  expect(config).toEqual({ extends: ['plugin:x/all'], tag: 'v${version}' });
  expect(Object.isFrozen(config)).toBe(false);
});

test("our other extensions come after cosmiconfig's in each place", async () => {
  const cwd = project({ '.hackerrc.toml': 'a = 1', 'hacker.config.js': 'exports.a = 2' });
  expect((await search(cwd)).config).toEqual({ a: 1 });
  expect((await search(write(cwd, { '.hackerrc.cjs': 'exports.a = 3' }))).config).toEqual({ a: 3 });
});

test.each([
  ['team-config\n', 'team-config'],
  ['~\n', 'above'],
  ['[plugin:x/all]\n', ['plugin:x/all']],
  ['{ files: [src, /*.js] }', { files: ['src', '/*.js'] }],
  ['text: |\n  module.exports = {}\n', { text: 'module.exports = {}\n' }],
  ['a: [\nb\n]', { a: ['b'] }],
  ['[db]\n', { db: {} }],
  ['; See https://a.test\n[db.pool]\n', { db: { pool: {} } }],
  ['[a]\nb = c', { a: { b: 'c' } }],
  ['{ "a": 1 // One.\n}', { a: 1 }],
])('the rc file %j is YAML where it can be, and else INI or JSON with comments', async (text, config) => {
  const cwd = project({ '.hackerrc': 'above', 'app/.hackerrc': text });
  expect((await search(`${cwd}/app`)).config).toEqual(config);
});

test('a broken file is an error with its place, and other folders still answer', async () => {
  const cwd = project({ 'a/.hackerrc.json': '{\n  "a": }', 'b/.hackerrc.json': Buffer.from('\uFEFF[1]', 'utf16le') });
  const app = new Liftoff({ name: 'hacker' });
  await expect(app.searchConfig(`${cwd}/a`)).rejects.toMatchObject({ code: 'LIFTOFF_SYNTAX', line: 2 });
  expect((await app.searchConfig(`${cwd}/b`)).config).toEqual([1]);
  await expect(app.searchConfig(1)).rejects.toMatchObject({ code: 'LIFTOFF_INVALID_ARGUMENT' });
});

test('a module with no default export is passed over with a warning', () => {
  const cwd = project({ 'hacker.config.mjs': 'export const a = 1;' });
  const bin = script(
    `new Liftoff({ name: 'hacker' }).on('warning', ({ message }) => console.log(JSON.stringify(message))).searchConfig();`,
  );
  expect(printedBy([bin], { cwd })).toMatch(/hacker\.config\.mjs: it has no default export/);
});

test("cosmiconfig's $import is left in the config, with a warning", async () => {
  const messages = [];
  const app = new Liftoff({ name: 'hacker' }).on('warning', ({ message }) => messages.push(message));
  expect((await app.searchConfig(project({ '.hackerrc': '$import: b.yml' }))).config).toEqual({ $import: 'b.yml' });
  expect(messages).toEqual([expect.stringContaining('"$import" is not followed')]);
});

test.runIf(isRoot)("a stranger's file in a shared folder is passed over", async () => {
  const cwd = project({ '.hackerrc.json': { a: 1 }, 'mine/': '' });
  setEnv({ HOME: project() });
  fs.chmodSync(cwd, 0o1777);
  fs.chownSync(`${cwd}/.hackerrc.json`, 12_345, 12_345);
  const codes = [];
  const app = new Liftoff({ name: 'hacker' }).on('warning', ({ code }) => codes.push(code));
  expect((await app.searchConfig(cwd)).config).toEqual({ a: 1 });
  expect(await app.searchConfig(`${cwd}/mine`)).toBeNull();
  expect(codes).toEqual(['LIFTOFF_UNTRUSTED_CONFIG']);
});
