import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { write } from '../support/world';
import { habitat, OURS, WHOLE_PROJECT, WHOLE_TOOL } from './habitat';

const place = habitat({
  'package.json': {
    dependencies: {
      ...OURS,
      esbuild: '0.28',
      rollup: '4',
      '@rollup/plugin-commonjs': '29',
      '@rollup/plugin-node-resolve': '16',
      '@rollup/plugin-json': '6',
      '@vercel/ncc': '0.45',
    },
  },
  'tool.mjs': `import Liftoff from 'liftoff-ts';${WHOLE_TOOL}`,
  'tool.cjs': `const Liftoff = require('liftoff-ts');${WHOLE_TOOL}`,
});
const REQUIRE = `--banner:js=import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);`;
const ESBUILD = ['tool.mjs', '--bundle', '--platform=node', '--log-level=error'];
const ROLLUP = ['tool.mjs', '-p', 'node-resolve={preferBuiltins:true}', '-p', 'commonjs', '-p', 'json'];

describe.each([
  ['esbuild, as CommonJS', 'one.cjs', 'esbuild', [...ESBUILD, '--minify', '--outfile=one.cjs']],
  ['esbuild, as an ES module', 'one.mjs', 'esbuild', [...ESBUILD, '--format=esm', REQUIRE, '--outfile=one.mjs']],
  ['rollup, as CommonJS', 'two.cjs', 'rollup', [...ROLLUP, '-f', 'cjs', '-o', 'two.cjs']],
  ['rollup, as an ES module', 'two.mjs', 'rollup', [...ROLLUP, '-f', 'es', '-o', 'two.mjs']],
  ['ncc', 'ncc/index.cjs', 'ncc', ['build', 'tool.cjs', '-o', 'ncc', '-q']],
])('bundled by %s', (_name, output, bundler, args) => {
  test('a tool runs with no node_modules', () => {
    place.run(place.bin(bundler), args);
    const cwd = write(`${place.root}/${output.replace('/', '-')}`, WHOLE_PROJECT);
    const bin = `${cwd}/bin${output.slice(output.lastIndexOf('.'))}`;
    fs.copyFileSync(`${place.cwd}/${output}`, bin);
    const run = (...line) => JSON.parse(place.node([bin, ...line], { cwd }));

    expect(run('--hackerfile', 'main.odd', '--expose-gc')).toEqual({
      port: 80,
      host: 'a',
      main: 'odd',
      gc: 'function',
    });
    expect(run('--hackerfile', 'main.mjs').main).toBe('mjs');
    expect(run('--hackerfile', 'main.ts', 'import')).toMatchObject({ main: 'ts', imported: 'ts' });
    expect(run('--cwd', 'data', 'import')).toMatchObject({ main: { word: 'yaml' }, imported: { word: 'yaml' } });
  });
});
