import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { MEMBER, OURS, swappedHabitat, workspace } from './habitat';

const TOOLS = { gulp: '5', plop: '4', grunt: '1', 'grunt-cli': '1.5' };
// npm hoists this one's liftoff 3, and nests the copies that the override has to replace.
const ON_VERSION_3 = { knex: '0.21' };
const ON_OURS = `Object.keys(require.cache).some((file) => /lift(off|up)(-ts)?.dist.index/.test(file))`;
const MEMBER_FILES = {
  'package.json': { name: 'site', devDependencies: TOOLS },
  'gulpfile.ts': `enum A { B }\nexport default async () => console.log('ours', ${ON_OURS});`,
  'plopfile.ts': `export default (plop: any) => plop.setGenerator('g', { prompts: [], actions: [() => 'ours ' + ${ON_OURS}] });`,
  'Gruntfile.js': `module.exports = (grunt) => grunt.registerTask('default', () => console.log('ours', ${ON_OURS}, grunt.option('report-dir')));`,
};
const LINES = [['gulp'], ['plop', 'g'], ['grunt']];

function swapped(manager, version, rootFiles = { 'package.json': { devDependencies: ON_VERSION_3 } }) {
  return swappedHabitat({ manager, version, replaced: 'liftoff', files: workspace(rootFiles, MEMBER_FILES) });
}

const runInMember = (place, command, args) =>
  place.run(command, args, { cwd: `${place.cwd}/${MEMBER}`, env: place.env });

function expectOnlyOurs(place) {
  for (const output of place.checks()) {
    expect(output).toContain('liftoff-ts');
    expect(output).not.toMatch(/liftoff@(?:npm:)?\d/);
  }
}

// The newest npm and pnpm need Node 24. The npm that comes with Node is not used, since a release of 11 before 11.18
// drops overrides at a workspace's link (npm/cli#9659).
const RELEASES =
  parseInt(process.versions.node) >= 24
    ? [
        ['npm', '11.18'],
        ['npm', 'latest'],
        ['pnpm', 'latest'],
      ]
    : [
        ['npm', '10'],
        ['pnpm', 'own'],
      ];

describe.each(RELEASES)("%s (%s), with the README's entry,", (manager, version) => {
  const place = swapped(manager, version);

  test('says that the swap took effect', () => {
    expectOnlyOurs(place);
  });

  test.each(LINES)('runs %s on this package', (tool, ...args) => {
    expect(runInMember(place, tool, args)).toContain('ours true');
  });

  test('leaves grunt a flag that its task reads', () => {
    expect(runInMember(place, 'grunt', ['default', '--report-dir=out', '--no-respawning'])).toContain('ours true out');
  });
});

describe("Yarn's Plug'n'Play, with the README's entry,", () => {
  const bin = (version) => `
    const Liftoff = require('liftoff-ts');
    const app = new Liftoff({ name: 'hacker', preferLocal: true, extensions: Liftoff.extensions, settings: { port: { type: 'number' } } });
    app.run(async (env, [way]) => {
      const config = way === 'import' ? await import('file://' + env.configPath) : require(env.configPath);
      console.log(JSON.stringify({ version: '${version}', local: env.modulePackage.version, ...env.settings, preloaded: globalThis.preloaded, config: config.default }));
    });`;
  const IMPORTS = `import pLimit from 'p-limit';\nimport isNumber from 'is-number';\nimport { Word } from 'words';\nexport default [typeof pLimit, isNumber(1), Word.A];`;
  const packed = { hacker: 'file:./hacker', preset: 'file:./preset', words: 'file:./words' };
  const yarn = (...args) => place.run(place.manager, args, { env: place.env });
  const place = swapped('yarn', 'latest', {
    'package.json': {
      devDependencies: {
        ...ON_VERSION_3,
        ...OURS,
        ...packed,
        coffeescript: '2',
        'p-limit': '6',
        'is-number': '7',
      },
    },
    'hacker/package.json': {
      name: 'hacker',
      version: '2.0.0',
      main: 'bin.js',
      bin: 'bin.js',
      peerDependencies: { 'liftoff-ts': '*' },
    },
    'hacker/bin.js': bin('local'),
    'global.js': bin('global'),
    'preset/package.json': {
      name: 'preset',
      version: '1.0.0',
      exports: { '.': './settings.yaml', './setup': './setup.js' },
    },
    'preset/settings.yaml': 'port: 80',
    'preset/setup.js': 'globalThis.preloaded = true;',
    'words/package.json': { name: 'words', version: '1.0.0', type: 'module', exports: './index.js' },
    'words/index.ts': `export enum Word { A = 'a' }`,
    '.hackerrc.mjs': `import 'is-number';\nexport default { extends: 'preset', preload: 'preset/setup' };`,
    'main.coffee': 'exports.default = 1',
    'main.ts': IMPORTS,
    'main.mts': IMPORTS,
  });
  const hacker = (...args) =>
    JSON.parse(
      yarn('node', '--no-warnings', 'global.js', ...args)
        .split('\n')
        .find((line) => line.startsWith('{')),
    );

  test.each(LINES)('runs %s on this package', (...line) => {
    expect(fs.existsSync(`${place.cwd}/node_modules`)).toBe(false);
    expect(runInMember(place, place.manager, line)).toContain('ours true');
  });

  test('says that the swap took effect', () => {
    expectOnlyOurs(place);
  });

  test('finds the local tool, a preset, a preload and a loader in their archives', () => {
    expect(hacker('--config', 'main.coffee')).toEqual({
      version: 'local',
      local: '2.0.0',
      port: 80,
      preloaded: true,
      config: 1,
    });
  });

  test.each([
    ['main.ts', 'require'],
    ['main.ts', 'import'],
    ['main.mts', 'require'],
    ['main.mts', 'import'],
  ])('%s imports packages under %s', (file, way) => {
    expect(hacker('--config', file, way).config).toEqual(['function', true, 'a']);
  });
});
