import { expect, test } from 'vitest';
import { printedBy, project, script } from '../../support/world';

const throws = '\nconst all = undefined;\nall.port;';
const broken = '\n\nconst a = (1;';

/** Each row is the files, with the config first, and the file and line that are at fault. */
const ROWS = [
  [{ 'c.cjs': "require('./b');", 'b.js': throws }, 'b.js:3'],
  [{ 'c.cjs': "require('./b');", 'b.js': broken }, 'b.js:3'],
  [{ 'c.cjs': "require('./a');", 'a.js': "\nrequire('./b');", 'b.js': "\n\n\nrequire('./gone');" }, 'b.js:4'],
  [{ 'c.cjs': "require('./b.json');", 'b.json': '{\n"a": 1\n"b": 2 }' }, 'b.json:3'],
  [{ 'c.cjs': "require('./b.mjs');", 'b.mjs': broken }, 'b.mjs:3'],
  [{ 'c.cjs': "\nJSON.parse('{');" }, 'c.cjs:2'],
  [{ 'c.cjs': "\nrequire('fs').readFileSync('gone');" }, 'c.cjs:2'],
  [{ 'c.cjs': "\nrequire('kit')();", 'node_modules/kit/index.js': 'module.exports = () => null.a;' }, 'c.cjs:2'],
  [{ 'c.cjs': "require('./b.json');", 'b.json': '[\n1,\n2,]' }, 'b.json:3'],
  [{ 'c.cjs': "\nrequire('./.pnp.cjs')();", '.pnp.cjs': 'module.exports = () => null.a;' }, 'c.cjs:2'],
  [{ 'c.mjs': "await import('./b.mjs');", 'b.mjs': broken }, 'b.mjs:3'],
  [{ 'c.mjs': "\nawait import('./gone.mjs');" }, 'c.mjs:2'],
  [{ 'c.mjs': broken }, 'c.mjs:3'],
  [{ 'c.mjs': "import './b.mjs';", 'b.mjs': throws }, 'b.mjs:3'],
  [
    { 'c.mjs': "import './a.mjs';\nawait 0;", 'a.mjs': "import './b (old).mjs';", 'b (old).mjs': broken },
    'b (old).mjs:3',
  ],
  [{ 'c.mjs': "import './b.mjs';", 'b.mjs': "\nimport './gone.mjs';" }, 'b.mjs:2'],
  [{ 'c.mjs': "import './b.mjs';", 'b.mjs': "\nimport { gone } from './a.mjs';", 'a.mjs': '' }, 'b.mjs:2'],
  [{ 'c.mjs': "import './b.mjs';", 'b.mjs': "\nimport a from './a.json';", 'a.json': '1' }, 'b.mjs:2'],
  [{ 'c.mjs': "import './b.cjs';", 'b.cjs': broken }, 'b.cjs:3'],
  [{ 'c.ts': "import './b';", 'b.ts': throws }, 'b.ts:3'],
  [{ 'c.ts': "import './b';", 'b.ts': "\nimport './gone';" }, 'b.ts:2'],
  [{ 'c.mts': "import './b.mts';", 'b.mts': throws }, 'b.mts:3'],
  [{ 'c.mts': "import './b.mts';", 'b.mts': "\nimport './gone';" }, 'b.mts:2'],
  [{ 'c.mts': "import './b.mjs';", 'b.mjs': broken }, 'b.mjs:3'],
  [{ 'c.mts': "await import('./b.mts');", 'b.mts': broken }, 'b.mts:3'],
  [{ 'c.mts': "import './b.mts';", 'b.mts': "\nexport { gone } from './a.mts';", 'a.mts': '' }, 'b.mts:2'],
];

test("a script's error names the file and the line at fault, shows that line, and names the config", () => {
  const configs = ROWS.map(([files]) => `${project(files)}/${Object.keys(files)[0]}`);
  const bin = script(`(async () => {
    const errors = [];
    for (const file of ${JSON.stringify(configs)}) {
      await new Liftoff({ name: 'a' }).loadAsync(file).catch(({ message, path, line }) => errors.push({ message, path, line }));
    }
    console.log(JSON.stringify(errors));
  })();`);
  const errors = printedBy([bin]);
  for (const [index, [files, place]] of ROWS.entries()) {
    const [name, line] = place.split(':');
    const { message, path } = errors[index];
    const [heading, reason] = message.split('\n');
    expect.soft(heading).toContain(configs[index]);
    expect.soft(reason, message).toContain(`/${place}:`);
    expect.soft(message).toContain(`${line} | ${files[name].split('\n')[line - 1]}`);
    expect.soft(`${path}:${errors[index].line}`, message).toContain(`/${place}`);
  }
});

test.each([
  ['configFiles', { configFiles: ['.hackerrc.cjs'] }],
  ['settings', { settings: { port: { type: 'number' } } }],
  ['settings of any type', { settings: { port: { type: 'any' } } }],
])('a getter that throws is placed in its file, under %s', (_name, options) => {
  const cwd = project({ '.hackerrc.cjs': 'module.exports = {\n  get port() { return null.port; },\n};' });
  const bin = script(`try {
    new Liftoff({ name: 'hacker', ...${JSON.stringify(options)} }).buildEnvironment();
  } catch ({ code, path, line }) { console.log(JSON.stringify({ code, path, line })); }`);
  expect(printedBy([bin], { cwd })).toEqual({ code: 'LIFTOFF_CONFIG_LOAD', path: `${cwd}/.hackerrc.cjs`, line: 2 });
});

test('WebAssembly that cannot be imported is called that', () => {
  const cwd = project({ 'c.ts': "import './a.wasm';", 'a.wasm': Buffer.from('\0asm\x01\0\0\0') });
  const bin = script(
    `new Liftoff({ name: 'a' }).loadAsync('c.ts').catch(({ message }) => console.log(JSON.stringify(message)));`,
  );
  expect(printedBy([bin], { cwd })).toContain('a.wasm: WebAssembly cannot be imported');
});
