// A tool that is packed as the manual says, and installed by its users.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../support/compile';
import { read, ROOT, write } from '../support/world';
import { habitat, npmIn, registry, TARBALL, yarnEnv } from './habitat';

const [, commands, entry] = /## Publishing a tool[^]*?```sh\n([^`]*)[^]*?```json\n([^`]*)/.exec(
  read(ROOT, 'docs/environments.md'),
);
const source = `import Liftoff from '#liftoff';
  const settings = { port: { type: 'number', default: 1 } };
  await new Liftoff({ name: 'hacker', configName: false, settings }).run((env) => console.log('port', env.settings.port));`;
const files = {
  'package.json': { name: 'hacker', version: '1.0.0', type: 'module', ...JSON.parse(entry) },
  'bin.js': `#!/usr/bin/env node\n${source}`,
};
const place = habitat(files, ({ cwd, root, run }) => {
  fs.renameSync(`${cwd}/vendor/${TARBALL}`, `${root}/${TARBALL}`);
  run('sh', ['-ec', commands.replace('/path/to', root)]);
  npmIn(cwd, 'pack', '--pack-destination', root);
  npmIn(write(`${root}/manager`, { 'package.json': {} }), 'install', '@yarnpkg/cli-dist@4');
});

function userOf(manager) {
  const config = 'enum Port { Web = 80 }\nexport default { port: Port.Web };';
  const cwd = write(`${place.root}/${manager}-user`, { 'package.json': {}, 'hacker.config.ts': config });
  fs.copyFileSync(`${place.root}/hacker-1.0.0.tgz`, `${cwd}/hacker.tgz`);
  return cwd;
}

test("the tool has this package's dependencies and its types", () => {
  const namesIn = (folder) => Object.keys(JSON.parse(read(folder, 'package.json')).dependencies);
  expect(namesIn(place.cwd)).toEqual(namesIn(ROOT));
  const typed = `import Liftoff from '#liftoff';
    const app = new Liftoff({ name: 'a', settings: { port: { type: 'number', default: 1 } } });
    export const port: number = app.buildEnvironment().settings.port;`;
  expect(compile(write(place.cwd, { 'typed.mts': typed }))).toBe('');
});

test('npm installs it, and has no complaint', () => {
  const cwd = userOf('npm');
  npmIn(cwd, 'install', './hacker.tgz');
  expect(place.run('npm', ['ls', '--all'], { cwd })).not.toContain('liftoff-ts');
  expect(place.run('npx', ['hacker', '--expose-gc'], { cwd })).toContain('port 80');
});

test('pnpm installs it', () => {
  const cwd = userOf('pnpm');
  const pnpm = (...args) => place.run(`${ROOT}/node_modules/.bin/pnpm`, args, { cwd });
  pnpm('add', './hacker.tgz', '--store-dir', `${place.root}/store`, '--registry', registry());
  expect(pnpm('exec', 'hacker')).toContain('port 80');
});

test('Yarn installs it', () => {
  const cwd = write(userOf('yarn'), { 'yarn.lock': '' });
  const yarn = (...args) =>
    place.node([`${place.root}/manager/node_modules/.bin/yarn`, ...args], { cwd, env: yarnEnv(place.root) });
  yarn('add', 'hacker@file:./hacker.tgz');
  expect(yarn('hacker')).toContain('port 80');
});
