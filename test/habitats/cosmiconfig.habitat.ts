// Tools that use cosmiconfig, unchanged, with the README's overrides. The judge is the same project without them.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support/world';
import { fetched, habitat, outerEnv, readmeBlocks, readmeEntry, registry, yarnEnv } from './habitat';

const TOOLS = { stylelint: '18', '@commitlint/cli': '21', htmlnano: '3', posthtml: '0.16', 'postcss-loader': '7' };
const withTools = (entry = {}) => ({ ...entry, devDependencies: { ...entry.devDependencies, ...TOOLS } });

const CSS = 'a {}\nb { color: #ff }\n';
const FILES = {
  'a.css': CSS,
  '.stylelintrc.yml': 'extends: ./shared.json\nrules:\n  block-no-empty: true\n',
  'shared.json': { rules: { 'color-no-invalid-hex': true } },
  'module/a.css': CSS,
  'module/stylelint.config.mjs': `export default { rules: { 'color-no-invalid-hex': true } };`,
  'key/a.css': CSS,
  'key/package.json': { stylelint: { $import: '../shared.json' } },
  'commitlint.config.ts': `export default { rules: { 'type-empty': [2, 'never' as string] } };`,
  'other.yml': 'rules:\n  header-max-length: [2, always, 3]\n',
  '.htmlnanorc.json': { preset: 'none', removeComments: 'all', collapseWhitespace: 'all' },
  'minify.cjs': `
    const off = { minifyCss: false, minifyJs: false, minifySvg: false };
    require('htmlnano').process('<p> a </p> <!-- b --> <p> c </p>', off).then(({ html }) => console.log(html));`,
  'users.cjs': `
    const { createRequire } = require('node:module');
    const from = (...names) => names.reduce((load, name) => createRequire(load.resolve(name)), require);
    const users = [['stylelint'], ['htmlnano'], ['@commitlint/cli/cli.js', '@commitlint/load'], ['postcss-loader']];
    console.log(users.map((names) => ('Liftoff' in from(...names)('cosmiconfig') ? 'ours' : 'theirs')).join());`,
};
const LINES = [
  ['stylelint a.css module/a.css key/a.css', 'block-no-empty'],
  ['stylelint a.css --config shared.json', 'color-no-invalid-hex'],
  ['stylelint a.css --config gone.json', 'ENOENT'],
  ['stylelint --print-config key/a.css', 'color-no-invalid-hex'],
  ['commitlint', 'type may not be empty'],
  ['commitlint --config other.yml', 'header must not be longer'],
  ['node minify.cjs', '<p>a</p><p>c</p>'],
];

describe.runIf(parseInt(process.versions.node) >= 24)('in place of cosmiconfig', () => {
  const original = habitat({ 'package.json': withTools(), ...FILES });

  function outcomeOf({ cwd, root }, line) {
    const env = { ...outerEnv(), ...yarnEnv(root), XDG_CACHE_HOME: `${root}/cache` };
    env.PATH = `${cwd}/node_modules/.bin:${env.PATH}`;
    const { status, stdout, stderr } = spawnSync(line, { cwd, env, shell: true, encoding: 'utf8', input: 'a message' });
    // A stack's frames name the library.
    return { status, output: (stdout + stderr).replaceAll(cwd, '').replace(/^ +at .*\n/gm, '') };
  }

  const MANAGERS = {
    npm: { files: { 'package.json': withTools(readmeEntry('overrides', 'cosmiconfig')) } },
    pnpm: {
      files: {
        'package.json': withTools(),
        'pnpm-workspace.yaml': readmeBlocks('yaml').find((text) => text.includes('cosmiconfig')),
      },
      install: ({ root, run }) =>
        run(`${ROOT}/node_modules/.bin/pnpm`, ['install', '--store-dir', `${root}/store`, '--registry', registry()]),
    },
    yarn: {
      files: { 'package.json': withTools(readmeEntry('resolutions', 'cosmiconfig')), 'yarn.lock': '' },
      install: ({ root, run }) =>
        run(fetched(root, '@yarnpkg/cli-dist').replace('@yarnpkg/cli-dist', 'yarn'), [], { env: yarnEnv(root) }),
      prefix: '../manager/node_modules/.bin/yarn ',
    },
  };

  describe.each(Object.keys(MANAGERS))('under %s,', (manager) => {
    const { files, install, prefix = '' } = MANAGERS[manager];
    const place = habitat({ ...files, ...FILES }, install);

    test('a tool on version 8 is left alone', () => {
      expect(outcomeOf(place, `${prefix}node users.cjs`).output).toBe('ours,ours,ours,theirs\n');
    });

    test.each(LINES)('%s gives the same output', (line, words) => {
      const expected = outcomeOf(original, line);
      expect(expected.output).toContain(words);
      expect(outcomeOf(place, prefix + line)).toEqual(expected);
    });
  });
});
