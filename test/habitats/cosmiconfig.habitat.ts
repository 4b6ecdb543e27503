// Tools that use cosmiconfig, unchanged, with the README's overrides. The judge is the same project without them.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { habitat, MEMBER, memberPath, outerEnv, swappedHabitat, workspace } from './habitat';

const TOOLS = { stylelint: '18', '@commitlint/cli': '21', htmlnano: '3', posthtml: '0.16', 'postcss-loader': '8' };
// npm hoists this one's cosmiconfig 8, and nests the copies that the override has to replace.
const ON_VERSION_8 = { 'postcss-loader': '7' };

const CSS = 'a {}\nb { color: #ff }\n';
const FILES = {
  'package.json': { name: 'site', devDependencies: TOOLS },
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
    const from = (start, ...names) => names.reduce((load, name) => createRequire(load.resolve(name)), start);
    const root = createRequire(require('node:path').resolve('../../package.json'));
    const users = {
      stylelint: from(require, 'stylelint'),
      htmlnano: from(require, 'htmlnano'),
      commitlint: from(require, '@commitlint/cli/cli.js', '@commitlint/load'),
      'postcss-loader 8': from(require, 'postcss-loader'),
      'postcss-loader 7': from(root, 'postcss-loader'),
    };
    for (const [name, load] of Object.entries(users)) console.log(name, 'Liftoff' in load('cosmiconfig') ? 'ours' : 'theirs');`,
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
  const files = workspace({ 'package.json': { devDependencies: ON_VERSION_8 } }, FILES);
  const original = habitat(files);

  function outcomeOf(place, line) {
    const cwd = `${place.cwd}/${MEMBER}`;
    const PATH = memberPath(place.cwd);
    const env = { ...outerEnv(), ...place.env, PATH, NO_COLOR: '1', XDG_CACHE_HOME: `${place.root}/cache` };
    const { status, stdout, stderr } = spawnSync(line, { cwd, env, shell: true, encoding: 'utf8', input: 'a message' });
    // A stack's frames name the library.
    return { status, output: (stdout + stderr).replaceAll(place.cwd, '').replace(/^ +at .*\n/gm, '') };
  }

  describe.each([
    ['npm', 'latest'],
    ['pnpm', 'own'],
    ['yarn', 'latest'],
  ])('under %s (%s),', (manager, version) => {
    const place = swappedHabitat({ manager, version, replaced: 'cosmiconfig', files });
    const swappedOutcomeOf = (line) => outcomeOf(place, manager === 'yarn' ? `${place.manager} ${line}` : line);

    test("the README's check shows this package and version 8, and no other", () => {
      for (const output of place.checks()) {
        const majors = [...output.matchAll(/cosmiconfig@(?:npm:)?(\d+)/g)].map(([, major]) => major);
        expect(output).toContain('liftoff-ts');
        expect([...new Set(majors)], output).toEqual(['8']);
      }
    });

    test('only the tool on version 8 is left alone', () => {
      expect(swappedOutcomeOf('node users.cjs').output.trim().split('\n')).toEqual([
        'stylelint ours',
        'htmlnano ours',
        'commitlint ours',
        'postcss-loader 8 ours',
        'postcss-loader 7 theirs',
      ]);
    });

    test.each(LINES)('%s gives the same output', (line, words) => {
      const expected = outcomeOf(original, line);
      expect(expected.output).toContain(words);
      expect(swappedOutcomeOf(line)).toEqual(expected);
    });
  });
});
