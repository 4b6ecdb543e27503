import { expect, test } from 'vitest';
import { Liftoff, node, project, script, thrownBy } from '../support/world';

const SETTINGS = {
  port: { type: 'number', default: 3000, short: 'p', description: 'Port to listen on' },
  minify: { type: 'boolean', default: false },
  'db.url': { type: 'string' },
  token: { type: 'string', secret: true, required: true },
};

function typed(line, { files = {}, env = {}, options = '', main = 'show' } = {}) {
  const bin = script(`const app = new Liftoff({
      name: 'quill', description: 'A site maker', configName: false, version: '1.2.3', settings: ${JSON.stringify(SETTINGS)}, ${options}
    });
    const show = (name) => (env, args) => console.log(JSON.stringify([name, env.settings, args]));
    app.runCommands({
      dev: { description: 'Serve it', usage: '[folder]', settings: ['port'], main: (${main})('dev') },
      build: { description: 'Write it', settings: ['minify'], main: show('build') },
      'build docs': { settings: ['db.url'], main: show('build docs') },
      deploy: { main: show('deploy') },
      'config set': { description: 'Change a setting', settings: [], main: show('set') },
      'config path': { settings: [], main: show('path') },
    });`);
  return node([bin, ...line.split(' ').filter(Boolean)], { cwd: project(files), env });
}
const printed = (...value) => ({ status: 0, stdout: `${JSON.stringify(value)}\n`, stderr: '' });

test.each([
  ['dev site -p 1', ['dev', { port: 1 }, ['site']]],
  ['--port 1 dev', ['dev', { port: 1 }, []]],
  ['build x docs', ['build', { minify: false }, ['x', 'docs']]],
  ['build --db-url u docs x', ['build docs', { db: { url: 'u' } }, ['x']]],
  ['config set port -1', ['set', {}, ['port', '-1']]],
  ['dev -- --minify', ['dev', { port: 3000 }, ['--minify']]],
  ['--no-deprecation dev', ['dev', { port: 3000 }, []]],
])('%j runs its command', (line, value) => {
  expect(typed(line)).toMatchObject(printed(...value));
});

test('without strict, unknown flags go to the command, and those of another command are still mistakes', () => {
  const options = 'strict: false';
  expect(typed('--x dev a --y', { options })).toMatchObject(printed('dev', { port: 3000 }, ['--x', 'a', '--y']));
  expect(typed('dev --minify', { options }).status).toBe(2);
  expect(typed('--token hunter22 dev', { options }).stderr).toMatch(
    /^quill: Unknown command\. Write the command first/,
  );
  expect(typed('--x=1 biuld', { options }).stderr).toContain('Did you mean "build"?');
});

test.each([
  ['', /No command was given. The commands are:\n {2}dev +Serve it\n {2}build +Write it/],
  ['config', /"config" is only the start of a command. The commands are:\n {2}config set.*\n {2}config path\nRun/],
  ['biuld', /Unknown command "biuld". Did you mean "build"\?/],
  ['config ste', /Unknown command "config ste". Did you mean "config set"\?/],
  ['xyzzy', /Unknown command "xyzzy". The commands are:/],
  ['build -p 1', /-p is not a flag of "build", but of "dev", "deploy".\nRun "quill build --help"/],
  ['--prot 1 dev', /Unknown flag --prot. Did you mean --port\?/],
  ['--explain', /No command was given/],
])('%j is a mistake', (line, message) => {
  expect(typed(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test("another command's key may be bad or missing, and the schema of all does not run", () => {
  const options = `schema: { '~standard': { validate: () => ({ issues: [{ message: 'never right' }] }) } }`;
  const files = { '.quillrc.json': { port: '${file:gone}', db: 5, minify: true } };
  expect(typed('build', { files, options })).toMatchObject(printed('build', { minify: true }, []));
  expect(typed('build docs', { files }).stderr).toContain('a group of settings');
  expect(typed('deploy', { options, env: { QUILL_TOKEN: 't' } }).stderr).toContain('never right');
});

test.each(['dev', 'config path'])('%j keeps hidden the secret that it does not use', (line) => {
  const env = { QUILL_TOKEN: 'hunter22' };
  expect(typed(`${line} --preload hunter22`, { env }).stderr).toMatch(/^(?![^]*hunter22)[^]*\[secret]/);
});

test('a secret in a file stays hidden from the error of a command that does not use it', () => {
  const main = "() => () => { throw new Error('got hunter22'); }";
  expect(typed('dev', { main, files: { '.quillrc.json': { token: 'hunter22' } } }).stderr).toBe(
    'quill: got [secret]\n',
  );
});

test.each([
  ['${DB_PASSWORD}', '${DB_PASSWORD}', {}],
  ['${file:pw}', '${file:pw}', {}],
  [null, '${file:pw}', { QUILL_TOKEN_FILE: 'pw' }],
])('a value that shares an input with the unlisted secret %j is hidden', (token, input, variables) => {
  const files = { '.quillrc.json': { token, 'db.url': `pg://u:${input}@h` }, pw: 'hunter22' };
  const { stdout } = typed('build docs --explain', { files, env: { DB_PASSWORD: 'hunter22', ...variables } });
  expect(stdout).toMatch(/db\.url +\[secret]/);
});

test('with an empty list, the env has the file that --config names', () => {
  const bin = script(`new Liftoff({ name: 'a', configName: false, settings: {} })
    .runCommands({ set: { settings: [], main: (env) => console.log(env.configFiles.join()) } });`);
  const cwd = project({ 'ci.yaml': '[' });
  expect(node([bin, 'set', '--config', 'ci.yaml'], { cwd }).stdout).toBe(`${cwd}/ci.yaml\n`);
});

test('with an empty list no config is read', () => {
  const files = { 'quill.config.js': 'throw new Error();', '.env': 'QUILL_PORT="' };
  expect(typed('config path --config quill.config.js', { files })).toMatchObject(printed('path', {}, []));
});

test('help lists the commands, or describes one', () => {
  expect(typed('--help').stdout).toMatch(
    /^Usage: quill <command> \[options]\n\nA site maker\n\nCommands:\n {2}dev [^]*config path\n\nOptions:/,
  );
  expect(typed('config --help').stdout).toMatch(/Commands:\n {2}config set.*\n {2}config path\n\n/);
  expect(typed('dev --help').stdout).toMatch(
    /^Usage: quill dev \[options] \[folder]\n\nServe it\n\nSettings:\n {2}-p, --port[^]*?\)\n\nOptions:/,
  );
  expect(typed('build --help').stdout).toMatch(/Commands:\n {2}build docs\n/);
  expect(typed('--version').stdout).toBe('1.2.3\n');
});

test('--explain, settingsFor and watch have only the keys of the command', () => {
  expect(Object.keys(JSON.parse(typed('dev --explain=json').stdout).settings)).toEqual(['port']);
  const main = `() => async (env) => {
    console.log(JSON.stringify((await app.settingsFor(env, 'a/b.js')).settings));
    const watcher = app.watch(env).on('change', (next, keys) => {
      console.log(JSON.stringify([next.settings, keys]));
      watcher.close();
    });
    require('node:fs').writeFileSync('.quillrc.json', '{ "port": 2, "minify": "bad" }');
  }`;
  const files = { '.quillrc.json': {}, 'a/.quillrc.json': { port: 1, minify: 'bad' } };
  expect(typed('dev', { main, files })).toMatchObject({ stdout: '{"port":1}\n[{"port":2},["port"]]\n', stderr: '' });
});

const main = () => undefined;
test.each([
  [undefined, 'takes an object'],
  [{}, 'takes an object'],
  [{ '': { main } }, 'must be named by words'],
  [{ 'a  b': { main } }, 'must be named by words'],
  [{ '--a': { main } }, 'must be named by words'],
  [{ a: main }, 'must be an object'],
  [{ a: {} }, 'as its main'],
  [{ a: { main, setting: [] } }, 'has the field "setting"'],
  [{ a: { main, usage: 1 } }, 'as its usage'],
  [{ a: { main, description: 1 } }, 'as its description'],
  [{ a: { main, settings: 'port' } }, 'a list of keys'],
  [{ a: { main, settings: ['db'] } }, 'lists "db", which is not a declared setting'],
])('the table %j is refused at once', (table, words) => {
  expect(thrownBy(() => new Liftoff({ name: 'a', settings: SETTINGS }).runCommands(table))).toMatchObject({
    code: 'LIFTOFF_INVALID_ARGUMENT',
    message: expect.stringContaining(words),
  });
});
