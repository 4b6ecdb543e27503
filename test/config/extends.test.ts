import { expect, test } from 'vitest';
import { envIn, project, thrownBy } from '../support/world';

const configIn = (cwd) => envIn(cwd, { configFiles: [{ name: '.hacker', path: '.' }] }).config[0];
const chain = (length, extendsOf) => ({
  '.hacker.json': { extends: './0' },
  ...Object.fromEntries(
    Array.from({ length }, (_, n) => [`${n}.json`, { extends: extendsOf(`./${n + 1}`), [`k${n}`]: n }]),
  ),
  [`${length}.json`]: {},
});

test('extends crosses formats, and each base is found from the file that names it', () => {
  const cwd = project({
    '.hacker.json': { extends: './team/base.yaml', a: 1 },
    'team/base.yaml': 'extends: ./org\nb: 2',
    'team/org.toml': 'extends = "preset/strict"\nc = 3',
    'team/node_modules/preset/package.json': { exports: { './strict': './s.ini' } },
    'team/node_modules/preset/s.ini': 'd = four',
  });
  expect(configIn(cwd)).toEqual({ a: 1, b: 2, c: 3, d: 'four' });
});

test('sixty levels of shared bases are read once each', () => {
  expect(Object.keys(configIn(project(chain(60, (next) => [next, next]))))).toHaveLength(60);
});

test('a cycle prints its whole chain', () => {
  const cwd = project({
    '.hacker.json': { extends: './a' },
    'a.json': { extends: './b' },
    'b.json': { extends: './a' },
  });
  const { code, message } = thrownBy(() => configIn(cwd));
  expect(code).toBe('LIFTOFF_EXTENDS_CYCLE');
  expect(message.replaceAll(`${cwd}/`, '')).toContain(
    '.hacker.json\n  extends a.json\n  extends b.json\n  extends a.json',
  );
});

test.each([
  ['LIFTOFF_LIMIT', chain(250, (next) => next)],
  ['LIFTOFF_EXTENDS_INVALID', { '.hacker.json': { extends: [4] } }],
  ['LIFTOFF_EXTENDS_NOT_FOUND', { '.hacker.json': { extends: './gone' } }],
])('%s names the file', (code, files) => {
  const cwd = project(files);
  expect(thrownBy(() => configIn(cwd))).toMatchObject({ code, path: `${cwd}/.hacker.json` });
});

test('no config writes a prototype', () => {
  const attack = '"__proto__": { "bad": 1 }, "constructor": { "prototype": { "bad": 1 } }';
  const config = configIn(project({ '.hacker.json': `{ "extends": "./b", ${attack} }`, 'b.json': `{ ${attack} }` }));
  expect([config.bad, {}.bad]).toEqual([undefined, undefined]);
});
