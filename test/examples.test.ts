import fs from 'node:fs';
import { expect, test } from 'vitest';
import { node, project, read, ROOT } from './support/world';

const hacker = (cwd, ...args) => node([`${ROOT}/bin-example/hacker/bin.js`, ...args], { cwd });

test('hacker lists and runs the tasks of the sample project from a subfolder', () => {
  const site = project();
  fs.cpSync(`${ROOT}/fixtures/site`, site, { recursive: true });
  expect(hacker(`${site}/pages`).stdout).toMatch(/build +Turn each page into HTML/);
  expect(hacker(`${site}/pages`, 'build', '--verbose', '--expose-gc')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('[respawn] --expose-gc'),
  });
  expect(read(site, 'public/index.html')).toContain('<h1>');
  expect(hacker(site, 'deploy')).toMatchObject({ status: 1, stderr: expect.stringContaining('no task "deploy"') });
});

test("hacker defers to the project's own install", () => {
  const cwd = project({ 'hackerfile.js': '', 'node_modules/hacker/index.js': 'exports.list = () => "local"' });
  expect(hacker(cwd).stdout).toBe('local\n');
});

test('greet takes its settings from the sample project', () => {
  const args = [`${ROOT}/bin-example/greet/bin.js`, '--cwd', `${ROOT}/fixtures/site`, '-n', '2', 'you'];
  expect(node(args, { env: { GREET_ENV: 'production' } }).stdout).toBe('WELCOME, YOU!\n'.repeat(2));
});
