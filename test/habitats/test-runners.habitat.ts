import { expect, test } from 'vitest';
import { habitat, OURS, WHOLE_PROJECT } from './habitat';

const TESTS = `
  const app = () => new Liftoff({ name: 'hacker', extensions: Liftoff.extensions, settings: { port: { type: 'number' } } });

  test.each(['main.json', 'main.ts', 'data/hackerfile.yaml'])('launches with %s', async (configPath) => {
    const tool = app();
    const env = await new Promise((done) => tool.prepare({ configPath }, (env) => tool.execute(env, done)));
    expect(env.configPath).toContain(configPath);
  });

  test("loads TypeScript of either format, which sees the test's variables", async () => {
    process.env.FROM_TEST = 'seen';
    expect(app().load('main.ts')).toBe('ts');
    expect(app().load('esm.mts')).toEqual(['ts', 'seen', 1, '/']);
    expect(await app().loadAsync('slow.mts')).toBe(1);
    expect(() => app().load('throws.ts')).toThrow('throws.ts:2');
  });

  test('reads settings', () => {
    expect(app().buildEnvironment().settings.port).toBe(80);
  });`;

const place = habitat({
  ...WHOLE_PROJECT,
  'package.json': { dependencies: { ...OURS, jest: '30', vitest: '4' } },
  'main.json': '{ "n": 1 }',
  'esm.mts': `import { sep } from 'node:path';\nimport { n } from './main.json';\nimport word from './main.ts';\nexport default [word, process.env.FROM_TEST, n, sep];`,
  'slow.mts': 'export default await (1 as number);',
  'throws.ts': 'interface A {}\nthrow new Error("no");',
  'jest.test.cjs': `const Liftoff = require('liftoff-ts');${TESTS}`,
  'vitest.test.mjs': `import Liftoff from 'liftoff-ts';\nimport { expect, test } from 'vitest';${TESTS}`,
});

test.each([
  ['jest', ['jest.test']],
  ['vitest', ['run', 'vitest.test']],
])("a tool's tests pass under %s", (runner, args) => {
  expect(place.run(place.bin(runner), args, { env: { NO_COLOR: '1' } })).toContain('5 passed');
});
