import fs from 'node:fs';
import Module from 'node:module';
import { describe, expect, test } from 'vitest';
import { IMPORT, launch, REQUIRE } from '../support/launch';
import { link, node, project, script, started, write } from '../support/world';

const tool = (way) =>
  script(`const app = new Liftoff({ name: 'hacker', extensions: ['.ts'] });
    app.prepare({}, (env) => app.execute(env, () => ${way}(env.configPath)));`);

describe.each([
  ['commonjs', 'require'],
  ['commonjs', 'import'],
  ['module', 'require'],
  ['module', 'import'],
])('in a %s project, through %s', (type, way) => {
  const base = { 'package.json': { type }, 'same.ts': 'export const same = <T,>(value: T): T => value;' };

  test.each([
    ['hackerfile.ts', {}],
    ['lib.ts', { 'hackerfile.ts': "import './lib.ts';" }],
  ])("an uncaught error in %s shows the user's line and column", (name, more) => {
    const line = 'export default { port: same<number>(all.web.port) };';
    const cwd = project({
      ...base,
      [name]: `import { same } from './same.ts';\nconst all: any = {};\n${line}`,
      ...more,
    });
    const { stderr } = node([tool(way)], { cwd });
    expect(stderr).toContain(`${name}:3\n${line}\n`);
    expect(stderr).toContain(`${name}:3:45`);
    expect(stderr).not.toContain('__liftoff');
  });

  test('node --watch starts again when an imported file changes', async () => {
    const cwd = project({
      ...base,
      'hackerfile.ts': "import { word } from './lib';\nconsole.log(word);",
      'lib.ts': "export const word = 'first';",
    });
    const { prints, output } = started(process.execPath, ['--watch', tool(way)], { cwd });
    await prints(/first[^]*Completed/);
    // Node starts to watch a file a moment after it hears of it.
    const edit = () => write(cwd, { 'lib.ts': "export const word = 'second';" }) && output();
    await expect.poll(edit, { interval: 1500, timeout: 30_000 }).toContain('second');
  });
});

test.each(['--jitless', '--disallow-code-generation-from-strings', '--preserve-symlinks', '--pending-deprecation'])(
  'under %s, TypeScript and its helpers load without a warning',
  (flag) => {
    const before = `const codes = []; process.on('warning', ({ code, message }) => codes.push(code ?? message));`;
    const files = {
      'package.json': { type: 'module' },
      'hackerfile.ts': "export { default } from './linked/helper.js';",
      'real/helper.js': "export { default } from './word';",
      'real/word.ts': "export default import.meta.url.split('/').at(-2) as string;",
      'slow.mjs': 'export default await 1;',
      linked: link('real'),
    };
    for (const way of [REQUIRE, IMPORT]) {
      const body = `[${way}.default, await app.loadAsync('slow.mjs'), await new Promise((done) => setImmediate(done, codes))]`;
      const { value, error } = launch(files, body, { before, nodeArgs: [flag] });
      expect(error ?? value).toEqual([flag === '--preserve-symlinks' ? 'linked' : 'real', 1, []]);
    }
  },
);

test('lines are true also where a package has taken over stack traces', () => {
  const before = 'Error.prepareStackTrace = (_, [top]) => top.getLineNumber();';
  const source = 'interface A {\n}\nenum B { b, c }\nexport default Math.max(\n  1,\n  new Error().stack,\n);';
  for (const type of ['commonjs', 'module']) {
    expect(launch({ 'package.json': { type }, 'hackerfile.ts': source }, `${REQUIRE}.default`, { before }).value).toBe(
      6,
    );
  }
});

test.each([
  ['before anything has read it', '', 'n: 1'],
  ['after a value has changed', 'a.add();', 'n: 2'],
])('a namespace prints its values %s', (_, statement, expected) => {
  const files = {
    'hackerfile.mts': `import * as a from './a';\nimport { inspect } from 'node:util';\n${statement}\nexport default inspect(a);`,
    'a.mts': "export let n = 1;\nexport const add = () => n++;\nexport const name = 'site';",
  };
  const { value } = launch(files, `${REQUIRE}.default`);
  expect(value).toContain(expected);
  expect(value).toContain("name: 'site'");
});

test('a namespace prints in a cycle, before its variables have values', () => {
  const files = {
    'hackerfile.mts': "export { printed as default } from './a';\nexport let late = 1;",
    'a.mts':
      "import * as config from './hackerfile';\nimport { inspect } from 'node:util';\nexport const printed = inspect(config);",
  };
  expect(launch(files, `${REQUIRE}.default`).value).toContain('late: <uninitialized>');
});

test.runIf('enableCompileCache' in Module)("a launch adds nothing to Node's compile cache", () => {
  const cwd = project({
    'hackerfile.mts': "import fs from 'node:fs';\nimport './a.mjs';\nfs.statSync('.');",
    'a.mjs': '',
  });
  const bin = tool('import');
  const counts = [1, 2, 3].map(() => {
    expect(node([bin], { cwd, env: { NODE_COMPILE_CACHE: `${cwd}/cache` } }).status).toBe(0);
    return fs.readdirSync(`${cwd}/cache`, { recursive: true }).length;
  });
  expect(counts[2]).toBe(counts[1]);
});
