import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cleanEnv, node, project, script, seeded } from '../support/world';

const SETTINGS = `{
  port: { type: 'number' }, url: { type: 'string' }, hosts: { type: 'number', list: true }, extra: { type: 'object' },
  token: { type: 'string', secret: true }, 'db.password': { type: 'string', secret: true },
}`;

/** All that --explain shows in each project: values, warnings and the error. One process serves them all. */
function explainEach(worlds) {
  const plans = worlds.map(({ files, env = {} }) => ({ cwd: project({ 'package.json': {}, ...files }), env }));
  const bin = script(`
    (async () => {
      const shown = [];
      for (const { cwd, env } of JSON.parse(require('fs').readFileSync(0))) {
        Object.assign(process.env, env);
        const app = new Liftoff({ name: 'hacker', settings: ${SETTINGS}, resolvers: { vault: (name) => process.env[name] } });
        const thrown = await app.prepareAsync({ cwd }).then(() => '', (error) => require('util').inspect(error, { depth: 9 }));
        const { settings, warnings, error } = await app.explain({ cwd });
        shown.push({ settings, warnings, error, thrown });
        for (const name in env) delete process.env[name];
      }
      console.log(JSON.stringify(shown));
    })();`);
  const { stdout, stderr } = node([bin], { input: JSON.stringify(plans), env: cleanEnv() });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

const WRITERS = {
  '.hackerrc.yaml': (pairs) => pairs.map(([key, value]) => `${key}: ${value}`),
  '.hackerrc.ini': (pairs) => pairs.map(([key, value]) => `${key} = ${value}`),
  '.hackerrc.toml': (pairs) => pairs.map(([key, value]) => `${key} = "${value}"`),
  '.hackerrc.json': (pairs) => ['{', ...pairs.map(([key, value]) => `"${key}": "${value}",`), '}'],
  '.hackerrc': (pairs) => [`--- { ${pairs.map(([key, value]) => `${key}: ${value}`).join(', ')} }`],
  '.env': (pairs) => pairs.map(([key, value]) => `HACKER_${key.replace('.', '_').toUpperCase()}=${value}`),
};
const MISTAKES = {
  none: (lines) => lines,
  joined: (lines, at) => lines.toSpliced(at - 1, 2, lines.slice(at - 1, at + 1).join(' ')),
  indented: (lines, at) => lines.with(at, `  ${lines[at]}`),
  nested: (lines, at) => lines.toSpliced(at - 1, 2, lines[at - 1].replace(/([:=]).*/, '$1'), `  ${lines[at]}`),
  noSeparator: (lines, at) => lines.with(at, lines[at].replace(/ ?[:=]/, ' ')),
  noSpace: (lines, at) => lines.with(at, lines[at].replace(': ', ':')),
  unclosed: (lines, at) => lines.with(at, lines[at].replace(/([:=] ?)"?/, '$1"').replace(/",?$/, '')),
  wrapped: (lines, at) => lines.with(at, lines[at].replace('sesame', 'a\nsesame')),
  mistyped: (lines, at) =>
    lines.with(
      at,
      lines[at].replace(/token|password/i, (name) => name.slice(0, -1)),
    ),
};
const secret = fc.constantFrom(
  'sesame',
  'open,sesame',
  'open sesame',
  '*sesame',
  '!sesame',
  'a${sesame}',
  '${sesame:a}',
  '[sesame',
  'a #sesame',
  '@sesame',
  'a: sesame',
);

const written = fc
  .record({
    file: fc.constantFrom(...Object.keys(WRITERS)),
    mistake: fc.constantFrom(...Object.keys(MISTAKES)),
    key: fc.constantFrom('token', 'db.password'),
    other: fc.constantFrom('port', 'url', 'hosts', 'extra'),
    secret,
  })
  .map(({ file, mistake, key, other, secret }) => {
    const lines = WRITERS[file](
      [
        [other, '80'],
        [key, secret],
        ['port', 'x'],
      ].slice(0, other === 'port' ? 2 : 3),
    );
    const at = lines.findIndex((line) => line.includes('sesame'));
    return { files: { [file]: MISTAKES[at > 0 ? mistake : 'none'](lines, at).join('\n') } };
  });

const drawn = fc
  .record({
    file: fc.constantFrom('.hackerrc.yaml', '.hackerrc.ini', '.hackerrc.json', '.hackerrc.toml'),
    draw: fc.constantFrom('${KEY}', '${GONE:-${KEY}}', '${file:key}', '${vault:KEY}', '${HACKER_TOKEN}'),
    other: fc.constantFrom('port', 'url', 'hosts', 'extra', 'extra.inner'),
    isInDotenv: fc.boolean(),
    isOverridden: fc.boolean(),
    secret: fc.constantFrom('sesame', '1,sesame', '{"sesame":1}', ' sesame '),
  })
  .map(({ file, draw, other, isInDotenv, isOverridden, secret }) => ({
    files: {
      [file]: WRITERS[file]([
        ['db.password', `pre${draw}`],
        [other, draw.replace(':key', ':./key')],
      ]).join('\n'),
      key: secret,
      ...(isInDotenv && { '.env': `KEY='${secret}'\nHACKER_TOKEN='${secret}'` }),
    },
    env: {
      ...((!isInDotenv || draw.includes('vault')) && { KEY: secret, HACKER_TOKEN: secret }),
      ...(isOverridden && { HACKER_DB_PASSWORD: 'other' }),
    },
  }));

test('no layer, format or mistake shows a secret', () => {
  const worlds = [...fc.sample(written, seeded(900)), ...fc.sample(drawn, seeded(300))];
  const leaks = explainEach(worlds).flatMap((shown, index) => {
    const text = inspect(shown, { depth: 9, breakLength: Infinity });
    return /sesame/i.test(text) ? [[JSON.stringify(worlds[index]), /.{0,100}sesame.{0,30}/i.exec(text)[0]]] : [];
  });
  expect(leaks.slice(0, 12)).toEqual([]);
});

test("a value that merely has a secret's text in it is shown as it is", () => {
  const env = { HACKER_DB_PASSWORD: 'postgres' };
  const worlds = [
    { env, files: { '.hackerrc.yaml': 'url: postgres.internal\nport: postgres-port' } },
    { env, files: { '.hackerrc.js': 'module.exports = { url: "postgres.internal", port: "postgres-port" };' } },
    { env: { ...env, HACKER_URL: 'postgres.internal', HACKER_PORT: 'postgres-port' }, files: {} },
  ];
  for (const { settings, error } of explainEach(worlds)) {
    expect([settings.url.value, error.message]).toEqual([
      'postgres.internal',
      expect.stringContaining('"postgres-port"'),
    ]);
  }
});

test('a secret that code or an alias copied hides the whole value', () => {
  const worlds = [
    { files: { '.hackerrc.yaml': 'token: &t sesame\nurl: *t' } },
    { files: { '.hackerrc.js': 'const token = "sesame";\nmodule.exports = { token, url: `https://${token}@h` };' } },
  ];
  expect(explainEach(worlds).map(({ settings }) => settings.url.value)).toEqual(['[secret]', '[secret]']);
});

test.each(['db: {password:Zq9}', '{token:Zq9, port: 1}', 'db: {url: h, password=Zq9}', '{"token=Zq9": 1}'])(
  'a short secret that ran into its key is not shown: %s',
  (text) => {
    const [{ warnings }] = explainEach([{ files: { '.hackerrc.yaml': text } }]);
    expect(warnings.join()).toContain('The key here is not a setting. Did you mean');
    expect(warnings.join()).not.toContain('Zq9');
  },
);

function stderrOf(main, env, args = []) {
  const bin = script(`new Liftoff({ name: 'hacker', settings: ${SETTINGS} }).run(({ settings }) => { ${main} });`);
  const { stdout, stderr } = node([bin, ...args], { cwd: project(), env });
  return stdout + stderr;
}

test.each([
  'sesame\n'.repeat(20),
  `-----BEGIN KEY-----\n${'sesame'.repeat(11)}\n${'sesame'.repeat(9)}\n-----END KEY-----\n`,
  `sesame\\a'"x`,
  `sesame\\'"\``,
])('a secret in a thrown object is hidden however it would be printed', (token) => {
  const shown = stderrOf('throw { token: settings.token, inner: new Error(settings.token) };', { HACKER_TOKEN: token });
  expect(shown).toContain('[secret]');
  expect(shown).not.toContain('sesame');
});

test("an error from main keeps a host that has the password's text in it, but not a secret that has the host in it", () => {
  const env = { HACKER_DB_PASSWORD: 'postgres', HACKER_URL: 'postgres.internal', HACKER_TOKEN: 'k@postgres.internal' };
  const main = 'throw new Error([settings.url, settings.db.password, settings.token].join(" "));';
  expect(stderrOf(main, env)).toBe('hacker: postgres.internal [secret] [secret]\n');
  const url = { HACKER_TOKEN: 'sesame', HACKER_URL: 'pg://u:sesame@db' };
  expect(stderrOf('throw new Error(settings.url);', url)).toBe('hacker: pg://u:[secret]@db\n');
});

test('a secret that was put in the _FILE variable is not listed as a file', () => {
  const shown = stderrOf('', { HACKER_TOKEN_FILE: 'sesame' }, ['--explain']);
  expect(shown).toContain('which does not exist');
  expect(shown).not.toContain('sesame');
});

test.each([['--token', '-Zq9'], ['--token:Zq9'], ['--token Zq9']])('a secret given as %s is not echoed', (...args) => {
  const shown = stderrOf('', {}, args);
  expect(shown).toContain('token is a secret');
  expect(shown).not.toMatch(/Z|9|Unknown/);
});
