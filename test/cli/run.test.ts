import { expect, test } from 'vitest';
import { has, node, printedBy, project, script, started } from '../support/world';

const SETTINGS = `{
  port: { type: 'number', default: 3000, short: 'p', description: 'Port to listen on, which is described at such length that the line must be wrapped' },
  color: { type: 'boolean', default: true, short: 'c' },
  tags: { type: 'string', list: true },
  prof: { type: 'boolean' },
  'db.host': { type: 'string' },
  'db.password': { type: 'string', secret: true },
}`;
const PRINT =
  '(env, args) => console.log(JSON.stringify({ ...env.settings, args, configPath: env.configPath, execArgv: process.execArgv }))';
const tool = (options = '', main = PRINT) =>
  script(`new Liftoff({ name: 'hacker', version: '1.2.3', settings: ${SETTINGS}, ${options} }).run(${main});`);
const run = (args, files = {}, env = {}) => node([tool(), ...args], { cwd: project(files), env });

test.each([
  ['a -p 1 b', { port: 1, args: ['a', 'b'] }],
  ['-cp=2', { port: 2, color: true }],
  ['--port -3 --db-host=h', { port: -3, db: { host: 'h' } }],
  ['add -2.5 -.5 -1e3', { args: ['add', '-2.5', '-.5', '-1e3'] }],
  ['--no-color', { color: false }],
  ['--color=no', { color: false }],
  ['--tags a,b --tags c', { tags: ['a', 'b', 'c'] }],
  ['-- --port --help', { port: 3000, args: ['--port', '--help'] }],
  ['--prof --expose-gc a', { prof: true, args: ['a'], execArgv: ['--expose-gc'] }],
])('%s is understood', (line, expected) => {
  expect(printedBy([tool(), ...line.split(' ')], { cwd: project() })).toMatchObject(expected);
});

test('--cwd, --config, --hackerfile and --preload steer the launch', () => {
  const cwd = project({
    'a/.hackerrc': 'port: 1',
    'a/t.js': '',
    'b.yaml': 'port: 2',
    'p.js': 'process.execArgv.push(1)',
    'q.js': 'process.execArgv.push(2)',
  });
  const printed = (...args) => printedBy([tool(), ...args], { cwd });
  expect(printed('--cwd', 'a').port).toBe(1);
  expect(printed('--config', 'b.yaml').port).toBe(2);
  expect(printed('--hackerfile', 'a/t.js').configPath).toBe(`${cwd}/a/t.js`);
  expect(printed('--preload', './p', '--preload', './q').execArgv).toEqual([1, 2]);
});

test('strict: false leaves unknown flags to the tool, in order', () => {
  const { port, args } = printedBy([tool('strict: false'), '--x=1', 'a', '-p', '5', '-yz', '--', '-p'], {
    cwd: project(),
  });
  expect([port, args]).toEqual([5, ['--x=1', 'a', '-yz', '--', '-p']]);
});

test.each([
  ['--prot 1', 'Unknown flag --prot. Did you mean --port?'],
  ['--dbHost a', 'Did you mean --db-host?'],
  ['--constructor', 'Unknown flag --constructor.'],
  ['--port', '--port needs a value'],
  ['--db-host --color', '--db-host needs a value'],
  ['--port eighty', '--port: port must be a number, but is "eighty"'],
  ['--no-color=1', '--no-color takes no value'],
  ['--db-password=sesame', 'Set HACKER_DB_PASSWORD instead'],
  ['--completion csh', 'one of bash, zsh, fish'],
  ['--explain=xml', 'other than json'],
  ['--prof-process', 'would then not run this tool'],
  ['--eval 1', 'would then not run this tool'],
  ['--test', 'would then not run this tool'],
  ['--cwd gone', '--cwd does not exist'],
  ['--config gone.yaml', 'The config file does not exist'],
])('%s exits 2 with a message and no stack', (line, message) => {
  const { status, stdout, stderr } = run(line.split(' '));
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/\n +at |sesame/);
});

test('a broken config exits 1 even with a timer running, and --help and --version still work', () => {
  const files = { '.hackerrc.js': 'setInterval(() => {}, 1000); throw new TypeError("broken")' };
  expect(run([], files)).toMatchObject({ status: 1, stderr: expect.stringMatching(/^hacker: .*\n.*broken\n$/) });
  expect(run(['--version'], files)).toMatchObject({ status: 0, stdout: '1.2.3\n' });
  const { status, stdout } = run(['--bogus', '-h'], files);
  expect(status).toBe(0);
  expect(stdout).toMatch(/-p, --port <number> +Port to listen on[^]*--no-color[^]*HACKER_DB_PASSWORD[^]*--hackerfile/);
  expect(stdout).not.toContain('--db-password');
  expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
});

test('warnings and failed preloads go to stderr, and the tool runs', () => {
  expect(run(['--preload', 'gone'], { '.hackerrc': 'prot: 1' })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/warning: .*Did you mean "port"[^]*warning: cannot load gone/),
  });
});

test("a rejected main exits non-zero, with a stack only for a program's fault", () => {
  const failing = (error) =>
    node([tool('', `async () => { throw ${error}; }`)], { cwd: project(), env: { HACKER_DB_PASSWORD: 'sesame' } });
  expect(failing('new Error("bad sesame")')).toMatchObject({ status: 1, stderr: 'hacker: bad [secret]\n' });
  expect(failing('new TypeError("bug")').stderr).toContain('bin.cjs:');
  expect(failing('undefined').status).toBe(1);
});

test('under top-level await, a respawn runs the config, main and what follows once', () => {
  const bin = script(
    `await new Liftoff({ name: 'hacker', settings: {} }).run(() => console.log(typeof gc)); console.log('after');`,
    'bin.mjs',
  );
  const cwd = project({ '.hackerrc.js': 'console.log("config"); module.exports = {};' });
  expect(node([bin, '--expose-gc'], { cwd })).toMatchObject({
    status: 0,
    stdout: 'config\nfunction\nafter\n',
    stderr: '',
  });
});

test('a tool without settings can use run()', () => {
  const bin = script(`new Liftoff({ name: 'hacker' }).run((env, args) => console.log(JSON.stringify(args)));`);
  expect(printedBy([bin, 'a'], { cwd: project() })).toEqual(['a']);
  expect(node([bin, '--explain'], { cwd: project() })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('hackerfile.*'),
  });
});

test('--explain=json gives each origin and what it overrode, and no secret', () => {
  const cwd = project({
    '.hackerrc.yaml': 'port: 1\ndb:\n  host: u:${HACKER_DB_PASSWORD}@h',
    'hackerfile.ts': '',
    'p.js': '',
  });
  const args = [tool('extensions: Liftoff.extensions'), '--explain=json', '-p', '2', '--preload', './p', '--expose-gc'];
  const explanation = printedBy(args, { cwd, env: { HACKER_DB_PASSWORD: 'sesame' } });
  expect(explanation).toMatchObject({
    configPath: `${cwd}/hackerfile.ts`,
    loaders: [{ name: 'liftoff-ts/typescript' }],
    preloads: [{ name: './p' }],
    nodeFlags: ['--expose-gc'],
    settings: {
      port: { value: 2, origin: { source: 'flag' }, overrode: [{ value: 1 }, { value: 3000 }] },
      'db.host': { value: '[secret]' },
    },
    error: null,
  });
  expect(JSON.stringify(explanation)).not.toContain('sesame');
});

test.each([
  ['{ broken', /Searched\n +found +\.\/\.hackerrc\.json[^]*Error\n/],
  ['{ "port": "x" }', /port +"x" \(invalid\) +file \.\/\.hackerrc\.json\n +over +3000 +default[^]*Error\n/],
])('--explain still helps with the config %s', (text, pattern) => {
  expect(run(['--explain'], { '.hackerrc.json': text })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(pattern),
  });
});

test.skipIf(!has('script') || process.platform !== 'linux').each([
  [{}, true],
  [{ NO_COLOR: '1' }, false],
])('on a terminal with %j, colour is %s', async (env, isColoured) => {
  const { ended, output } = started('script', ['-qec', `'${process.execPath}' '${tool()}' --port`, '/dev/null'], {
    env,
  });
  await ended;
  expect([output().includes('needs a value'), output().includes('\x1B[')]).toEqual([true, isColoured]);
});

test('a missing required value names its flag, unless it is a secret and has none', () => {
  const settings = `{ outDir: { type: 'path', required: true }, key: { type: 'string', required: true, secret: true } }`;
  const bin = script(`new Liftoff({ name: 'hacker', settings: ${settings} }).run(() => {});`);
  expect(node([bin], { cwd: project() }).stderr.split('\n')).toEqual([
    'hacker: outDir is required. Set it in a config file or as HACKER_OUT_DIR, or pass --out-dir',
    'hacker: key is required. Set it in a config file or as HACKER_KEY',
    '',
  ]);
});

test.each(['', 'strict: false'])('flags that NODE_OPTIONS may not hold reach node too, with { %s }', (options) => {
  const cwd = project({ vars: 'HACKER_PORT=5' });
  const { port, execArgv } = printedBy([tool(options), '--env-file', 'vars', '--cpu-prof'], { cwd });
  expect([port, execArgv]).toEqual([5, ['--env-file', 'vars', '--cpu-prof']]);
});

test('--config is also looked for from --cwd, and a script that gives no settings is a warning', () => {
  const files = { 'app/ci.yaml': 'port: 2', 'ci.js': 'module.exports = { port: 3 };' };
  expect(run(['--cwd', 'app', '--config', 'ci.yaml'], files)).toMatchObject({
    stdout: expect.stringContaining('"port":2'),
    stderr: '',
  });
  expect(run(['--config', 'ci.js'], files).stderr).toMatch(/no settings are read from it.*ci\.config\.js/);
  expect(run(['--hackerfile', 'ci.js'], files).stderr).toBe('');
});

test('a failure shows its causes, and a thrown object its contents', () => {
  const failing = (error) => node([tool('', `() => { throw ${error}; }`)], { cwd: project() }).stderr;
  expect(failing(`new Error('a', { cause: new TypeError('b', { cause: { code: 7 } }) })`)).toBe(
    'hacker: a\n  caused by: b\n  caused by: { code: 7 }\n',
  );
  expect(failing(`{ status: 503, message: 'busy' }`)).toBe("hacker: { status: 503, message: 'busy' }\n");
});

test('help shows each default as it is', () => {
  const bin = script(`new Liftoff({ name: 'a', settings: {
    a: { type: 'number', default: Infinity }, b: { type: 'string', list: true, default: [] }, c: { type: 'string', list: true, default: ['x, y', ''] },
    d: { type: 'object', default: { n: 1n } }, e: { type: 'function', default: function sum() {} }, f: { type: 'regexp', default: /x/i },
  } }).run(() => {});`);
  const defaults = [...node([bin, '--help']).stdout.matchAll(/default: (.*); A_/g)].map(([, text]) => text);
  expect(defaults).toEqual(['Infinity', '[]', '"x, y", ""', '{ n: 1n }', 'sum', '/x/i']);
});
