import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { checksum } from '../../../src/typescript/cache/checksum';
import { isRoot, printedBy, project, script, started, write } from '../../support/world';

const source = (port) => `enum Port { Web = ${port} }\nexport default Port.Web;`;

function world(files = { 'c.ts': source(80) }) {
  const [cwd, home] = [project(files), project()];
  const bin = script(`
    const value = new Liftoff({ name: 'hacker' }).load('c.ts');
    console.log(JSON.stringify({ value, compiled: Object.keys(require.cache).some((file) => /dist.*compile/.test(file)) }));`);
  const folder = path.join(home, '.cache/liftoff-ts');
  const entries = () => fs.readdirSync(folder).map((name) => path.join(folder, name));
  return { cwd, home, bin, folder, entries, run: (env) => printedBy([bin], { cwd, env: { HOME: home, ...env } }) };
}

/** Changes an entry's text, and gives it the checksum to match. */
function forge(entry, change) {
  const contents = Buffer.from(change(fs.readFileSync(entry).subarray(4).toString()));
  const sum = Buffer.alloc(4);
  sum.writeInt32LE(checksum(contents));
  fs.writeFileSync(entry, Buffer.concat([sum, contents]));
}

/** Changes the output in an entry, and not its copy of the source. If it is believed, it gives 81. */
const withPort81 = (text) => text.replace(/(?<=use strict[^]*)80/g, '81');

test('the compiler is loaded only for a file that changed, whatever its size and time say', () => {
  const { cwd, run, folder, entries } = world();
  expect([run(), run()]).toEqual([
    { value: 80, compiled: true },
    { value: 80, compiled: false },
  ]);
  const { atime, mtime } = fs.statSync(`${cwd}/c.ts`);
  write(cwd, { 'c.ts': source(90) });
  fs.utimesSync(`${cwd}/c.ts`, atime, mtime);
  expect(run()).toEqual({ value: 90, compiled: true });
  expect([folder, ...entries()].map((each) => fs.statSync(each).mode & 0o777)).toEqual([0o700, 0o600, 0o600]);
  expect(fs.readdirSync(cwd)).toEqual(['c.ts']);
});

test("an entry does not outlive its options or this package's version", () => {
  const { cwd, run, entries } = world({ 'c.ts': 'class A { a?: 1 }\nexport default Object.keys(new A());' });
  expect(run().value).toEqual(['a']);
  write(cwd, { 'tsconfig.json': { compilerOptions: { target: 'es2020' } } });
  expect(run().value).toEqual([]);
  // The others are bytecode.
  const entry = entries().find((each) => fs.statSync(each).size < 100_000);
  forge(entry, (text) => `0.${text}`);
  expect(run()).toEqual({ value: [], compiled: true });
});

test('an entry with a damaged digit is a miss', () => {
  const { run, entries } = world();
  run();
  fs.writeFileSync(entries()[0], withPort81(fs.readFileSync(entries()[0], 'latin1')), 'latin1');
  expect(run()).toEqual({ value: 80, compiled: true });
});

test('a torn entry is replaced', () => {
  const { run, entries } = world();
  run();
  fs.truncateSync(entries()[0], fs.statSync(entries()[0]).size - 20);
  expect([run(), run()]).toEqual([
    { value: 80, compiled: true },
    { value: 80, compiled: false },
  ]);
});

test.each([
  ['nothing is wrong', () => {}, 81],
  ['others may write to the folder', ({ folder }) => fs.chmodSync(folder, 0o777), 80],
  ['others may write to the entry', ({ entries }) => fs.chmodSync(entries()[0], 0o666), 80],
  ...(isRoot ? [['another user owns the folder', ({ folder }) => fs.chownSync(folder, 1234, 1234), 80]] : []),
])('an entry is believed only if it is private: %s', (_name, spoil, value) => {
  const place = world();
  place.run();
  forge(place.entries()[0], withPort81);
  spoil(place);
  expect(place.run().value).toBe(value);
});

test('with LIFTOFF_CACHE=0, or no usable home, the value is right and nothing is written', () => {
  const { run, home, cwd } = world();
  const homes = [{ LIFTOFF_CACHE: '0' }, { HOME: `${home}/gone` }, { HOME: `${cwd}/c.ts` }, { HOME: '/proc' }];
  expect(homes.map((env) => run(env).value)).toEqual([80, 80, 80, 80]);
  expect(fs.readdirSync(home)).toEqual([]);
});

test.runIf(isRoot)("under sudo, nothing is made in another user's home", () => {
  const { run, home } = world();
  fs.chownSync(home, 1234, 1234);
  expect([run().value, fs.readdirSync(home)]).toEqual([80, []]);
});

test('parallel launches all get the value, and leave one entry', async () => {
  const { cwd, home, bin, entries } = world();
  const launches = Array.from({ length: 6 }, () => started(process.execPath, [bin], { cwd, env: { HOME: home } }));
  await Promise.all(launches.map(({ ended }) => ended));
  expect(launches.map(({ output }) => JSON.parse(output()).value)).toEqual(Array(6).fill(80));
  expect(entries()).toHaveLength(1);
});

test('the oldest entries go when the cache is full', () => {
  const { run, folder, entries } = world();
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (let age = 1; age <= 40; age++) {
    fs.writeFileSync(`${folder}/age-${age}`, Buffer.alloc(2 ** 20));
    fs.utimesSync(`${folder}/age-${age}`, 0, 1e6 - age);
  }
  run();
  expect(entries().reduce((sum, entry) => sum + fs.statSync(entry).size, 0)).toBeLessThanOrEqual(32 * 2 ** 20);
  expect([fs.existsSync(`${folder}/age-1`), fs.existsSync(`${folder}/age-40`)]).toEqual([true, false]);
});

/** Edits the config, so that the compiler is needed, and tells whether that had to store its bytecode anew. */
function editing(place) {
  let port = 100;
  const largest = () => place.entries().sort((a, b) => fs.statSync(b).size - fs.statSync(a).size)[0];
  const edit = (env) => {
    // A new file may get the inode of one that was just replaced.
    const stamp = () => `${largest()} ${fs.statSync(largest()).mtimeMs}`;
    const before = stamp();
    write(place.cwd, { 'c.ts': source(++port) });
    expect(place.run(env).value).toBe(port);
    return stamp() !== before;
  };
  place.run();
  return { edit, largest };
}

test("the compiler's bytecode is stored at the first edit, and damaged bytecode is a miss", () => {
  const { edit, largest } = editing(world());
  expect([edit(), edit()]).toEqual([true, false]);
  const damages = [
    (bytes) => bytes.subarray(0, bytes.length >> 1),
    (bytes) => bytes.fill(0xff, 5000, 50_000),
    (bytes) => Buffer.concat([Buffer.from('0'), bytes]),
  ];
  for (const damage of damages) {
    fs.writeFileSync(largest(), damage(fs.readFileSync(largest())));
    expect([edit(), edit()]).toEqual([true, false]);
  }
});

test('other V8 flags get bytecode of their own', () => {
  const place = world();
  const { edit } = editing(place);
  edit();
  edit({ NODE_OPTIONS: '--jitless' });
  expect([place.entries().length, edit()]).toEqual([3, false]);
});

test('a project that outgrows the cache keeps most of what the cache holds', () => {
  const names = Array.from({ length: 24 }, (_, index) => `m${index}.ts`);
  const filler = `export default '${'x'.repeat(2 ** 20)}';`;
  const { run, entries } = world({
    'c.ts': names.map((name) => `import './${name}';`).join('\n'),
    ...Object.fromEntries(names.map((name) => [name, filler])),
  });
  const inodes = () => entries().map((entry) => `${entry} ${fs.statSync(entry).ino} ${fs.statSync(entry).mtimeMs}`);
  run();
  const first = inodes();
  run();
  expect(first.length).toBeGreaterThan(12);
  expect(inodes()).toEqual(first);
});
