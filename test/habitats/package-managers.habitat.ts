import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support/world';
import { fetched, habitat, OURS, readmeBlocks, readmeCheck, readmeEntry, registry, yarnEnv } from './habitat';

const TOOLS = { gulp: '5', plop: '4', grunt: '1', 'grunt-cli': '1.5' };
const ON_OURS = `Object.keys(require.cache).some((file) => /lift(off|up)(-ts)?.dist.index/.test(file))`;
const CONFIGS = {
  'gulpfile.ts': `enum A { B }\nexport default async () => console.log('ours', ${ON_OURS});`,
  'plopfile.ts': `export default (plop: any) => plop.setGenerator('g', { prompts: [], actions: [() => 'ours ' + ${ON_OURS}] });`,
  'Gruntfile.js': `module.exports = (grunt) => grunt.registerTask('default', () => console.log('ours', ${ON_OURS}, grunt.option('report-dir')));`,
};
const LINES = [['gulp'], ['plop', 'g'], ['grunt']];
const withTools = (entry, more = {}) => ({
  ...entry,
  devDependencies: { ...entry.devDependencies, ...TOOLS, ...more },
});

/** The newest npm and pnpm need Node 24, so older releases run those that this repository has. */
const IS_NEWEST = parseInt(process.versions.node) >= 24;

describe.each(IS_NEWEST ? ['own', 'newest'] : ['own'])("npm (%s), with the README's entry,", (which) => {
  let command = 'npm';
  const place = habitat({ 'package.json': withTools(readmeEntry('overrides')), ...CONFIGS }, ({ root, run }) => {
    if (which === 'newest') command = fetched(root, 'npm');
    run(command, ['install', '--no-audit']);
  });

  test('says that the swap took effect', () => {
    expect(place.run(command, readmeCheck('npm'))).toContain('liftoff-ts');
  });

  test('runs each tool on this package, also after npm ci in another folder', () => {
    const elsewhere = `${place.root}/deeper/elsewhere`;
    fs.cpSync(place.cwd, elsewhere, { recursive: true, filter: (file) => !file.includes('node_modules') });
    for (const [tool, ...args] of LINES) expect(place.run(place.bin(tool), args), tool).toContain('ours true');
    expect(place.run(place.bin('grunt'), ['default', '--report-dir=out', '--no-respawning'])).toContain(
      'ours true out',
    );
    fs.rmSync(place.cwd, { recursive: true });
    place.run(command, ['ci', '--no-audit'], { cwd: elsewhere });
    for (const [tool, ...args] of LINES)
      expect(place.run(`${elsewhere}/node_modules/.bin/${tool}`, args, { cwd: elsewhere }), tool).toContain(
        'ours true',
      );
  });
});

describe.each(IS_NEWEST ? ['own', 'newest'] : ['own'])("pnpm (%s), with the README's entry,", (which) => {
  let command = `${ROOT}/node_modules/.bin/pnpm`;
  const workspace = readmeBlocks('yaml').find((text) => text.startsWith('overrides:'));
  const files = { 'package.json': withTools({}), 'pnpm-workspace.yaml': workspace, ...CONFIGS };
  const place = habitat(files, ({ root, run }) => {
    if (which === 'newest') command = fetched(root, 'pnpm');
    run(command, ['install', '--store-dir', `${root}/store`, '--registry', registry()]);
  });

  test('says that the swap took effect', () => {
    expect(place.run(command, readmeCheck('pnpm'))).toContain('liftoff-ts');
  });

  test.each(LINES)('runs %s on this package', (tool, ...args) => {
    expect(place.run(place.bin(tool), args)).toContain('ours true');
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
  const yarn = (...args) =>
    place.node([`${place.root}/manager/node_modules/.bin/yarn`, ...args], {
      env: yarnEnv(place.root),
    });
  const place = habitat(
    {
      'package.json': withTools(readmeEntry('resolutions'), {
        ...OURS,
        ...packed,
        coffeescript: '2',
        'p-limit': '6',
        'is-number': '7',
      }),
      'yarn.lock': '',
      ...CONFIGS,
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
    },
    ({ root }) => {
      fetched(root, '@yarnpkg/cli-dist');
      yarn('install');
    },
  );
  const hacker = (...args) =>
    JSON.parse(
      yarn('node', '--no-warnings', 'global.js', ...args)
        .split('\n')
        .find((line) => line.startsWith('{')),
    );

  test.each(LINES)('runs %s on this package', (...line) => {
    expect(fs.existsSync(`${place.cwd}/node_modules`)).toBe(false);
    expect(yarn(...line)).toContain('ours true');
  });

  test('says that the swap took effect', () => {
    expect(yarn(...readmeCheck('yarn'))).toContain('liftoff-ts');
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
