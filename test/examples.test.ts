import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { compile } from './support/compile';
import { installed, link, node, project, read, ROOT, write } from './support/world';

/** The bin of a copy of an example, outside the checkout. */
function example(name) {
  const folder = project({ 'node_modules/liftoff-ts': link(ROOT), ...installed('commander') });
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

test('press starts with no config, mends a broken value and explains the result', () => {
  const [bin, cwd] = [example('press'), project()];
  const press = (...args) => node([bin, ...args], { cwd });
  expect(press('init').status).toBe(0);
  write(cwd, { '.pressrc.json': { lang: 'xx', outDir: 'site' } });
  expect(press('build')).toMatchObject({ status: 1, stderr: expect.stringContaining('lang must be one of') });
  expect(press('config', 'set', 'lang', 'de').status).toBe(0);
  expect(press('build', '--clean')).toMatchObject({ stdout: 'wrote site/index.html\n', stderr: '' });
  expect(press('config', 'explain', '-o', 'x').stdout).toMatch(
    /outDir = .*x" +\(--out\)[^]*lang = "de" +\(.*\.pressrc\.json\)/,
  );
});

test('press runs the plugins of a typed config, and its types are those of its source', () => {
  const bin = example('press');
  const config = (lang) => `import { defineConfig } from 'press';
    const counter = { name: 'counter', count: 0, transform(html: string) { return html + ++this.count; } };
    export default defineConfig({ lang: '${lang}', title: 'On \${page}', plugins: [counter, { name: 'loud', transform: (html) => html.toUpperCase() }] });`;
  const cwd = project({
    'package.json': {},
    'pages/a.txt': 'a',
    'pages/b.txt': 'b',
    'press.config.ts': config('fr'),
    'node_modules/press': link(path.dirname(bin)),
  });
  expect(node([bin, 'build'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(read(cwd, 'public/b.html')).toMatch(/LANG="FR"[^]*ON B[^]*2$/);
  expect(compile(cwd)).toBe('');
  expect(compile(write(cwd, { 'press.config.ts': config('xx') }))).toContain('"xx"');

  const tsc = [
    `${ROOT}/node_modules/typescript/bin/tsc`,
    'index.js',
    '--allowJs',
    '--skipLibCheck',
    '--declaration',
    '--emitDeclarationOnly',
    '--outDir',
    'fresh',
  ];
  node(tsc, { cwd: path.dirname(bin) });
  expect(read(path.dirname(bin), 'fresh/index.d.ts')).toBe(read(ROOT, 'bin-example/press/index.d.ts'));
});
