import fs from 'node:fs';
import { expect, test } from 'vitest';
import { envIn, isRoot, link, printedBy, project, script, warningsIn } from '../support/world';

const configFiles = [{ name: '.hacker', path: '.', findUp: true }];

test.each([
  ['a folder', (root) => `${root}/a`],
  ['a link to it', (root) => `${root}/alias`],
  ['a function', (root) => (folder) => folder === `${root}/a`],
])('stopAt as %s is the last folder of every search', (_kind, stopIn) => {
  const root = project({ 'hackerfile.js': '', '.hacker.json': {}, 'a/b/': '', 'a/other.js': '', alias: link('a') });
  const options = { stopAt: stopIn(root), configFiles };
  expect(envIn(`${root}/a/b`, options)).toMatchObject({ configPath: null, configFiles: [null] });
  expect(envIn(`${root}/a/b`, { ...options, configName: 'hack*' }).configPath).toBeNull();
  expect(envIn(`${root}/a/b`, { ...options, configName: 'other' }).configPath).toBe(`${root}/a/other.js`);
});

test('of two configs in one folder the first extension wins, with a warning', () => {
  const cwd = project({ 'hackerfile.json': {}, 'hackerfile.js': '' });
  expect(warningsIn(cwd)).toMatchObject([{ code: 'LIFTOFF_AMBIGUOUS_CONFIG', path: `${cwd}/hackerfile.js` }]);
});

test('an unreadable folder is passed over', () => {
  const root = project({ 'hackerfile.js': '', 'locked/open/': '' });
  fs.chmodSync(root, 0o755);
  fs.chmodSync(`${root}/locked`, 0o311);
  const bin = script(`
    if (process.getuid() === 0) process.setuid(4242);
    console.log(JSON.stringify(new Liftoff({ name: 'hacker' }).buildEnvironment().configPath));`);
  expect(printedBy([bin], { cwd: `${root}/locked/open` })).toBe(`${root}/hackerfile.js`);
  fs.chmodSync(`${root}/locked`, 0o755);
});

test.skipIf(!isRoot)("a stranger's config in a shared folder is skipped from below, and used from that folder", () => {
  const shared = project({ '.hacker.js': '', 'mine/': '' });
  fs.chmodSync(shared, 0o1777);
  fs.chownSync(`${shared}/.hacker.js`, 4242, 4242);
  expect(warningsIn(`${shared}/mine`, { configFiles })).toMatchObject([{ code: 'LIFTOFF_UNTRUSTED_CONFIG' }]);
  expect(envIn(`${shared}/mine`, { configFiles }).configFiles).toEqual([null]);
  expect(envIn(shared, { configFiles }).configFiles).toEqual([`${shared}/.hacker.js`]);
});

test.each([
  [{ exports: './m.js' }, 'm.js'],
  [{ exports: { '.': { import: './i.mjs', require: './m.js' } } }, 'm.js'],
  [{ exports: { import: './i.mjs' } }, 'i.mjs'],
  [{ exports: { './sub': './i.mjs' }, main: 'm' }, 'm.js'],
])('the local module of %j is %s', (manifest, entry) => {
  const home = 'node_modules/@scope/hacker';
  const cwd = project({ [`${home}/package.json`]: manifest, [`${home}/m.js`]: '', [`${home}/i.mjs`]: '' });
  expect(envIn(cwd, { moduleName: '@scope/hacker' })).toMatchObject({
    modulePath: `${cwd}/${home}/${entry}`,
    modulePackage: manifest,
  });
});

test('a broken manifest is a warning that names it', () => {
  const cwd = project({ 'node_modules/hacker/package.json': '{', 'node_modules/hacker/index.js': '' });
  expect(warningsIn(cwd)).toMatchObject([
    { code: 'LIFTOFF_BAD_MANIFEST', path: `${cwd}/node_modules/hacker/package.json` },
  ]);
});

test('the search for the main config that settings made is not repeated for a search path', async () => {
  const cwd = project();
  const bin = script(`
    new Liftoff({ name: 'hacker', settings: {}, searchPaths: [process.cwd()] }).explain()
      .then(({ searches }) => console.log(JSON.stringify(searches)));`);
  expect(printedBy([bin], { cwd }).filter((each) => JSON.stringify(each).includes('hackerfile'))).toHaveLength(1);
});
