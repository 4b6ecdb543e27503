import { inherits } from 'node:util';
import { expect, test } from 'vitest';
import { bothLaunches } from '../support/both';
import { envIn, Liftoff, project } from '../support/world';

const files = {
  'hackerfile.js': '',
  '.hacker.json': { extends: './b', a: 1 },
  'b.json': { b: 2 },
  'p.js': '',
  'sub/': '',
};

test.each([2, 3])('launch() gives all that liftoff %i gives', (version) => {
  const { ours, theirs } = bothLaunches({
    version,
    files,
    options: `configFiles: { '.hacker': { up: { path: '.', findUp: true }, none: 'sub' } }`,
    launch: `{ require: ['./p', 'gone'], forcedFlags: (env) => ${version === 2 ? '[]' : `['--expose-gc']`} }`,
  });
  expect(theirs.env.configFiles['.hacker'].up).toMatch(/\.hacker\.json$/);
  expect(ours).toMatchObject(theirs);
});

test('configFiles keyed by name with lists gives the shape of liftoff 4', () => {
  const { ours, theirs } = bothLaunches({
    version: 4,
    files,
    options: `configFiles: { '.hacker': ['sub', '.'], gone: ['.'] }`,
  });
  expect(theirs.env.config['.hacker']).toEqual({ a: 1, b: 2 });
  expect(ours).toEqual(theirs);
});

test('an object of any other shape counts as no config files', () => {
  expect(envIn(project(files), { configFiles: { '.hacker': '.' } })).toMatchObject({ configFiles: [], config: [] });
});

test('a subclass from before ES6 works', () => {
  function Tool() {
    Liftoff.call(this, { name: 'hacker' });
  }
  inherits(Tool, Liftoff);
  const cwd = project(files);
  expect(new Tool().buildEnvironment({ cwd }).configPath).toBe(`${cwd}/hackerfile.js`);
});

test.each([2, 3])('loaders are announced, and absent configFiles are an object, as in liftoff %i', (version) => {
  const { ours, theirs } = bothLaunches({
    version,
    files: { 'hackerfile.odd': '', 'node_modules/hook/index.js': '' },
    options: `extensions: { '.odd': ['gone', 'hook'] }`,
    launch: '{}',
  });
  expect(theirs.events.at(-1)).toEqual(['require', 'hook']);
  expect([ours.events.at(-1), ours.env.configFiles]).toEqual([theirs.events.at(-1), theirs.env.configFiles]);
});
