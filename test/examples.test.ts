import fs from 'node:fs';
import { expect, test } from 'vitest';
import { link, node, project, read, ROOT } from './support/world';

/** The bin of a copy of an example, outside the checkout. */
function example(name) {
  const folder = project({ 'node_modules/liftoff-ts': link(ROOT) });
  fs.cpSync(`${ROOT}/bin-example/${name}`, folder, { recursive: true });
  return `${folder}/bin.js`;
}

const hacker = (cwd, ...args) => node([example('hacker'), ...args], { cwd });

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
  const args = [example('greet'), '--cwd', `${ROOT}/fixtures/site`, '-n', '2', 'you'];
  expect(node(args, { env: { GREET_ENV: 'production' } }).stdout).toBe('WELCOME, YOU!\n'.repeat(2));
});
