import { describe, expect, test } from 'vitest';
import { habitat, OURS, WHOLE_PROJECT, WHOLE_TOOL } from './habitat';

const place = habitat({
  ...WHOLE_PROJECT,
  'package.json': { dependencies: { ...OURS, bun: '1', deno: '2' } },
  'main.ts': `import { Word } from './word.ts';\nexport default Word.Ts as string;`,
  'data/plain.json': '{ "word": "json" }',
  'data/noted.json': '{ "word": "json" } // with a comment',
  'tool.mjs': `import Liftoff from 'liftoff-ts';${WHOLE_TOOL}`,
  'launch.cjs': `
    const Liftoff = require('liftoff-ts');
    const app = new Liftoff({ name: 'hacker', extensions: Liftoff.extensions });
    app.prepare({ configPath: process.argv[2] }, (env) => app.execute(env, () => {
      const config = require(env.configPath);
      console.log(JSON.stringify([config.default ?? config, require('./data/plain.json').word]));
    }));`,
});

describe.each([
  ['bun', []],
  ['deno', ['run', '-A']],
])('on %s', (runtime, flags) => {
  const run = (...args) =>
    JSON.parse(
      place.run(place.bin(runtime), [...flags, ...args], {
        env: { DENO_DIR: `${place.root}/deno`, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' },
      }),
    );

  test.each([
    ['main.ts', 'ts'],
    ['data/hackerfile.yaml', { word: 'yaml' }],
    ['data/noted.json', { word: 'json' }],
  ])('a tool can require %s', (file, value) => {
    expect(run('launch.cjs', file)).toEqual([value, 'json']);
  });

  test('run() gives settings and loads TypeScript', () => {
    expect(run('tool.mjs', '--hackerfile', 'main.ts', '--host', 'b', 'import')).toMatchObject({
      port: 80,
      host: 'b',
      main: 'ts',
      imported: 'ts',
    });
  });
});
