// A tool that is packed as the manual says, and installed by its users.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { read, ROOT, write } from '../support/world';
import { habitat, npmIn, registry, TARBALL, yarnEnv } from './habitat';

const [, commands] = /## Publishing a tool[^]*?```sh\n([^`]*)/.exec(read(ROOT, 'docs/environments.md'));
const files = {
  'package.json': { name: 'hacker', version: '1.0.0', bin: 'dist/bin.js', files: ['dist'] },
  'bin.js': `#!/usr/bin/env node
    const Liftoff = require('liftoff-ts');
    const settings = { port: { type: 'number' } };
    new Liftoff({ name: 'hacker', configName: false, settings }).run((env) => console.log('port', env.settings.port));`,
};
const place = habitat(files, ({ cwd, root, run }) => {
  fs.renameSync(`${cwd}/vendor/${TARBALL}`, `${cwd}/${TARBALL}`);
  run('sh', ['-ec', commands]);
  npmIn(cwd, 'pack', '--pack-destination', root);
  npmIn(write(`${root}/manager`, { 'package.json': {} }), 'install', '@yarnpkg/cli-dist@4');
});

function userOf(manager) {
  const config = 'enum Port { Web = 80 }\nexport default { port: Port.Web };';
  const cwd = write(`${place.root}/${manager}-user`, { 'package.json': {}, 'hacker.config.ts': config });
  fs.copyFileSync(`${place.root}/hacker-1.0.0.tgz`, `${cwd}/hacker.tgz`);
  return cwd;
}

test('npm installs it, and has no complaint', () => {
  const cwd = userOf('npm');
  npmIn(cwd, 'install', './hacker.tgz');
  expect(place.run('npm', ['ls', '--all'], { cwd })).not.toContain('liftoff-ts');
  expect(place.run('npx', ['hacker'], { cwd })).toContain('port 80');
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
