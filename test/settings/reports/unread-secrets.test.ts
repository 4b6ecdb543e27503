import { expect, test } from 'vitest';
import { node, project, script } from '../../support/world';

const SECRET = 'Zq8-open-sesame';
function stderrOf(files, { options = '', env = {}, token = `{ type: 'string', secret: true }` } = {}) {
  const bin = script(`new Liftoff({ name: 'hacker', ${options} settings: { token: ${token} } }).run(() => {});`);
  return node([bin], { cwd: project(files), env }).stderr;
}

test("a script that fails with the text of a secret's file", () => {
  const files = { key: SECRET, 'hacker.config.js': `throw new Error('bad ' + require('fs').readFileSync('key'));` };
  expect(stderrOf(files, { env: { HACKER_TOKEN_FILE: 'key' } })).toContain('bad [secret]');
});

test.each([
  ['a settings file', { '.hackerrc.json': { token: SECRET } }, ''],
  ['a variable that a file names', { '.hackerrc.json': { token: '${KEY}' }, '.env': `KEY=${SECRET}` }, ''],
  ['a file that a file names', { '.hackerrc.json': { token: '${file:key}' }, key: `${SECRET}\n` }, ''],
  ['an earlier folder', { 'keys/token': SECRET }, `{ folder: 'keys' },`],
  ['an earlier source', {}, `{ name: 'vault', load: () => ({ token: '${SECRET}' }) },`],
])('a source that fails with a secret from %s', (_name, files, earlier) => {
  const options = `sources: [${earlier} { name: 's', load() { throw new Error('bad ${SECRET}'); } }],`;
  expect(stderrOf({ 'package.json': {}, ...files }, { options })).toContain('bad [secret]');
});

test('a schema that throws a secret whose turn has not come', () => {
  const bin = script(`const schema = { '~standard': { validate() { throw new Error('bad ${SECRET}'); } } };
    new Liftoff({ name: 'hacker', settings: { a: { schema, default: 1 }, token: { type: 'string', secret: true } } }).run(() => {});`);
  expect(node([bin], { cwd: project({ '.hackerrc.json': { token: SECRET } }) }).stderr).toContain('bad [secret]');
});

test("a schema's path does not show the keys of a secret object", () => {
  const token = `{ type: 'object', secret: true, schema: { '~standard': { validate: (value) => ({ issues: [{ message: 'no', path: Object.keys(value) }] }) } } }`;
  const stderr = stderrOf({ '.hackerrc.json': { token: { [SECRET]: 1 } } }, { token });
  expect(stderr).toContain('token: no');
  expect(stderr).not.toContain(SECRET);
});

test("a script's line and reason are shown if they can hold no secret", () => {
  expect(stderrOf({ 'hacker.config.js': 'exports.port = base.port;' })).toContain('1 | exports.port = base.port;');
  expect(stderrOf({ 'hacker.config.js': 'exports.token = process.env.HACKER_TOKEN.trim();' })).toContain(
    `reading 'trim'`,
  );
});

test("a usage error of the tool's own", () => {
  const bin =
    script(`new Liftoff({ name: 'hacker', settings: { token: { type: 'string', secret: true } } }).run((env) => {
    throw new Liftoff.LiftoffError('LIFTOFF_USAGE', 'bad ' + env.settings.token);
  });`);
  const { stderr, status } = node([bin], { cwd: project(), env: { HACKER_TOKEN: SECRET } });
  expect([status, stderr.split('\n')[0]]).toEqual([2, 'hacker: bad [secret]']);
});

test.each(["load('.hackerrc.cjs')", "loadAsync('.hackerrc.cjs')", 'searchConfig()'])('an error from %s', (call) => {
  const bin =
    script(`const app = new Liftoff({ name: 'hacker', settings: { token: { type: 'string', secret: true } } });
    (async () => app.${call})().catch(console.error);`);
  const cwd = project({ '.hackerrc.cjs': "throw new Error('bad ' + process.env.HACKER_TOKEN);" });
  const { stderr } = node([bin], { cwd, env: { HACKER_TOKEN: SECRET } });
  expect(stderr).toContain('bad [secret]');
  expect(stderr).not.toContain(SECRET);
});

test.each(['./base.ini', 'base'])('a secret that has run into an extends of %s', (base) => {
  const stderr = stderrOf({ '.hackerrc.ini': `extends=${base}token=${SECRET}` });
  expect(stderr).toMatch(/a secret seems to have run into it.\nCorrect "extends" in .*hackerrc.ini/);
  expect(stderr).not.toContain(SECRET);
});
