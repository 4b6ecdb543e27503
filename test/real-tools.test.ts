// The published gulp, plop and grunt, with the packed build in the place of their launcher.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { installed, link, node, project, ROOT } from './support/world';

const COPIED = ['gulp', 'gulp-cli', 'plop', 'grunt', 'grunt-cli'];
const LAUNCHERS = ['liftoff', 'liftup'];
let store;

beforeAll(() => {
  store = path.join(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'liftoff-tools-'))), 'node_modules');
  for (const name of LAUNCHERS) {
    fs.mkdirSync(path.join(store, name), { recursive: true });
    execFileSync('tar', ['-xzf', inject('tarball'), '--strip-components=1', '-C', path.join(store, name)]);
  }
  for (const name of fs.readdirSync(path.join(ROOT, 'node_modules')).filter((each) => !LAUNCHERS.includes(each))) {
    const [from, to] = [path.join(ROOT, 'node_modules', name), path.join(store, name)];
    if (COPIED.includes(name)) fs.cpSync(from, to, { recursive: true });
    else fs.symlinkSync(from, to);
  }
});
afterAll(() => fs.rmSync(path.dirname(store), { recursive: true }));

function run(tool, files, ...args) {
  const bin = { gulp: 'gulp-cli/bin/gulp.js', plop: 'plop/bin/plop.js', grunt: 'grunt-cli/bin/grunt' }[tool];
  const cwd = project({
    'package.json': {},
    'sub/': '',
    [`node_modules/${tool}`]: link(path.join(store, tool)),
    ...files,
  });
  const { status, stdout, stderr } = node([path.join(store, bin), ...args], { cwd: path.join(cwd, 'sub') });
  expect(status, stdout + stderr).toBe(0);
  return { cwd, output: stdout + stderr };
}

const gulpfile = `exports.default = async () => console.log('ran with gc', typeof gc, Object.keys(require.cache).join());`;

test('gulp runs a task on this launcher', () => {
  expect(run('gulp', { 'gulpfile.js': gulpfile }).output).toContain('node_modules/liftoff/dist/index.js');
});

test('gulp respawns for a node flag', () => {
  expect(run('gulp', { 'gulpfile.js': gulpfile }, '--expose-gc').output).toMatch(
    /^(?=.*Node flags detected)(?=.*ran with gc function)/s,
  );
});

test('gulp takes its gulpfile, preloads and flags from .gulp.js', () => {
  const files = {
    'sub/.gulp.js': `module.exports = { gulpfile: '../tasks.js', preload: './early', flags: { silent: true } };`,
    'early.js': 'console.log("early")',
    'tasks.js': gulpfile,
  };
  expect(run('gulp', files).output).toMatch(/^early\nran with/);
});

test.each([
  ['gulpfile.coffee', `exports.default = (done) -> console.log 'it ran'; done()`, installed('coffeescript')],
  [
    'gulpfile.babel.js',
    `export default async () => console.log('it ran');`,
    { ...installed('@babel'), '.babelrc': { presets: ['@babel/preset-env'] } },
  ],
  ['gulpfile.mjs', `await 0; export default async () => console.log('it ran');`, {}],
])('gulp runs %s', (name, source, more) => {
  expect(run('gulp', { [name]: source, ...more }).output).toContain('it ran');
});

const generator = `plop.setGenerator('note', { prompts: [], actions: [{ type: 'add', path: 'note.txt', template: word }] })`;
const noteIn = ({ cwd }) => fs.readFileSync(path.join(cwd, 'note.txt'), 'utf8');

test('plop runs a generator', () => {
  expect(
    noteIn(run('plop', { 'plopfile.js': `const word = 'made'; module.exports = (plop) => ${generator};` }, 'note')),
  ).toBe('made');
});

test.each([
  ['Gruntfile.js', `module.exports = (grunt) => grunt.registerTask('default', () => console.log('it ran'));`, {}],
  [
    'Gruntfile.coffee',
    `module.exports = (grunt) -> grunt.registerTask 'default', -> console.log 'it ran'`,
    installed('coffeescript'),
  ],
])('grunt runs %s', (name, source, more) => {
  expect(run('grunt', { [name]: source, ...more }).output).toContain('it ran');
});

describe.each([
  ['commonjs', 'ts', 'nothing', {}],
  ['module', 'ts', 'nothing', {}],
  ['commonjs', 'mts', 'nothing', {}],
  ['module', 'ts', 'ts-node', installed('ts-node', 'typescript')],
  ['module', 'ts', 'tsx', installed('tsx')],
])('in a %s project, a .%s config with %s installed', (type, extension, _loader, more) => {
  const files = { 'package.json': { type }, ...more };
  const head = `enum Word { Made = 'made' }\nconst word: string = Word.Made;\n`;

  test('runs in gulp', () => {
    const source = `${head}import { series } from 'gulp';\nexport default series(async () => console.log('it', word));`;
    expect(run('gulp', { ...files, [`gulpfile.${extension}`]: source }).output).toContain('it made');
  });

  test('runs in plop', () => {
    const source = `${head}export default (plop: any) => ${generator};`;
    expect(noteIn(run('plop', { ...files, [`plopfile.${extension}`]: source }, 'note'))).toBe('made');
  });
});

describe.each(['commonjs', 'module'])(
  'a %s workspace, whose config imports a barrel, a package and a decorated class,',
  (type) => {
    const files = {
      'package.json': { type, workspaces: ['packages/*'] },
      'tsconfig.json': {
        compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true, paths: { '@/*': ['./src/*'] } },
      },
      'packages/names/package.json': { name: '@site/names', type: 'module', exports: { '.': './src/index.js' } },
      'packages/names/src/index.ts': "export enum Name { Site = 'site' }",
      'node_modules/@site/names': link('../../packages/names'),
      ...installed('reflect-metadata'),
      'src/index.ts': "export * from './settings.js';\nexport { Described, describe } from './describe.js';",
      'src/describe.ts': `import 'reflect-metadata';
      export interface Described { port: number }
      export const describe = (target: object, key: string) => void (target[key + 'Type'] = Reflect.getMetadata('design:type', target, key).name);`,
      'src/settings.ts':
        "import { describe } from './describe.js';\nexport class Settings { @describe port: number = 80 }",
    };
    const head = `import { Name } from '@site/names';
    import { Settings } from '@/index';
    const settings: any = new Settings(), word = \`\${Name.Site}@\${settings.port} \${settings.portType}\`;`;

    test('runs in gulp', () => {
      const source = `${head}\nimport { series } from 'gulp';\nexport const a = series(async () => console.log(word)), b = a;`;
      expect(run('gulp', { ...files, 'gulpfile.ts': source }, 'b').output).toContain('site@80 Number');
    });

    test('runs in plop', () => {
      const source = `${head}\nimport { NodePlopAPI } from 'plop';\nexport default (plop: NodePlopAPI) => ${generator};`;
      expect(noteIn(run('plop', { ...files, 'plopfile.ts': source }, 'note'))).toBe('site@80 Number');
    });
  },
);
