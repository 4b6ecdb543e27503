import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { habitat, OURS, outerEnv, readmeEntry, WHOLE_PROJECT, WHOLE_TOOL } from './habitat';

const { overrides, devDependencies } = readmeEntry('overrides');
const ON_OURS = `Object.keys(require.cache).some((file) => /liftoff.dist.index/.test(file))`;

const place = habitat({
  ...WHOLE_PROJECT,
  'package.json': { devDependencies: { ...devDependencies, ...OURS, gulp: '4', knex: '0.21', esm: '3' }, overrides },
  'plain/gulpfile.js': `exports.default = async () => console.log('ours', ${ON_OURS}, typeof gc);`,
  'typed/gulpfile.ts': `import { series } from 'gulp';\nexport default series(async () => console.log('typed' as string));`,
  'coffee/gulpfile.coffee': '',
  'old/gulpfile.esm.js': `export default async () => console.log('through esm');`,
  'db/knexfile.ts': `console.log('ours', ${ON_OURS});\nmodule.exports = { client: 'pg' as string };`,
  'tool.cjs': `const Liftoff = require('liftoff-ts');${WHOLE_TOOL}`,
});
const outputOf = (name, folder, ...args) => {
  const { stdout, stderr } = spawnSync(place.bin(name), args, {
    cwd: `${place.cwd}/${folder}`,
    env: outerEnv(),
    encoding: 'utf8',
  });
  return stdout + stderr;
};

test('gulp 4 runs a task, respawns and takes TypeScript', () => {
  expect(outputOf('gulp', 'plain', '--expose-gc')).toContain('ours true function');
  expect(outputOf('gulp', 'typed')).toMatch(/Requiring external module[^]*\ntyped\n/);
});

test('gulp 4 says which loader is missing', () => {
  expect(outputOf('gulp', 'coffee')).toContain('Failed to load external module coffeescript/register');
});

test('knex 0.21 finds and runs a TypeScript knexfile', () => {
  expect(outputOf('knex', 'db', 'migrate:currentVersion')).toContain('ours true');
  expect(outputOf('knex', 'db', '--version')).toContain('Knex Local version: 0.21');
});

// The esm package itself does not start on Node 22 and later.
test.runIf(process.versions.node.startsWith('20.'))("the esm loader never compiles this package's files", () => {
  expect(outputOf('gulp', 'old')).toContain('through esm');
  const run = (...args) => JSON.parse(place.node(['-r', 'esm', 'tool.cjs', ...args]));
  expect(run('--hackerfile', 'main.odd', '--expose-gc')).toEqual({ port: 80, host: 'a', main: 'odd', gc: 'function' });
  expect(run('--hackerfile', 'main.ts').main).toBe('ts');
});
