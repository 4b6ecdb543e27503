import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cleanEnv, node, printedBy, project, script, seeded } from '../../support/world';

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
        const app = new Liftoff({ name: 'hacker', settings: ${SETTINGS}, resolvers: { vault: (name) => process.env[name] } }).on('warning', () => {});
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
  appended: (lines, at) => lines.toSpliced(at - 1, 2, lines.slice(at - 1, at + 1).join('')),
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

const QUOTERS = [
  'JSON.parse(text)',
  'JSON.parse(`{"a": 1, "b": ${text}}`)',
  'BigInt(text)',
  'new URL(text)',
  'Buffer.alloc(text)',
  'new RegExp(`(${text}`)',
  '(() => { throw new Error(`bad: ${text.slice(3, 12)}...`, { cause: text }); })()',
  '(() => { throw { text }; })()',
];
const QUOTING_PLACES = {
  schema: (quote) => `options.settings.token.schema = { '~standard': { validate: (text) => ({ value: ${quote} }) } };`,
  whole: (quote) => `options.schema = { '~standard': { validate: ({ token: text }) => ({ value: ${quote} }) } };`,
  source: (quote) => `options.sources = [{ name: 'vault', load: (_, text = process.env.HACKER_TOKEN) => ${quote} }];`,
  script: (quote) =>
    `write('hacker.config.js', ${JSON.stringify(`const text = process.env.HACKER_TOKEN;\n${quote}`)});`,
  preload: (quote) =>
    `write('pre.js', ${JSON.stringify(`const text = process.env.HACKER_TOKEN;\n${quote}`)}); given.preload = './pre.js';`,
};

test("no part of a secret leaves by prepare, explain, watch or save in somebody else's error", () => {
  const tokens = fc.sample(fc.stringMatching(/^Zq[A-Z\d]{10,40}$/), { ...seeded(0), numRuns: QUOTERS.length });
  const cases = Object.values(QUOTING_PLACES).flatMap((place) =>
    QUOTERS.map((quote, index) => ({
      setup: place(quote),
      token: tokens[index],
      cwd: project({ 'package.json': {} }),
    })),
  );
  const bin = script(`
    const write = require('fs').writeFileSync;
    (async () => {
      const shown = [];
      for (const { setup, token, cwd } of ${JSON.stringify(cases)}) {
        process.chdir(cwd);
        process.env.HACKER_TOKEN = token;
        const [options, given, said] = [{ name: 'hacker', stopAt: cwd, settings: { token: { type: 'string', secret: true } } }, {}, []];
        const app = new Liftoff(options).on('warning', (each) => said.push(each));
        const watcher = app.watch(await app.prepareAsync());
        eval(setup);
        Object.assign(app, options);
        write('.env', '');
        if (!given.preload) said.push(await new Promise((done) => watcher.on('error', done)));
        watcher.close();
        said.push(await app.explain(given), await app.prepareAsync(given).then(() => '', (error) => error));
        delete process.env.HACKER_TOKEN;
        try { new Liftoff(options).save('.hackerrc.json', { token }); } catch (error) { said.push(error); }
        shown.push(require('util').inspect(said, { depth: 9, maxStringLength: null }));
      }
      console.log(JSON.stringify(shown));
    })();`);
  for (const [index, text] of printedBy([bin]).entries()) {
    const { token, setup } = cases[index];
    const parts = Array.from(token.slice(5), (_, start) => token.slice(start, start + 6));
    expect(
      parts.filter((part) => text.includes(part)),
      `${setup}\n${text}`,
    ).toEqual([]);
    expect(text, setup).toMatch(/\[secret\]|not valid JSON|Invalid URL|object Object/);
  }
});

test.each([
  [
    'a required JSON file',
    { 'hacker.config.js': "module.exports = require('./k.json');", 'k.json': '{ "key": sesame123 }' },
  ],
  ["a script's line", { 'hacker.config.js': "const key = 'sesame'; missing();" }],
  ['the name of a profile', { '.env': 'HACKER_ENV=prodHACKER_TOKEN=sesame' }],
])('a secret that was never read does not show in %s', (_name, files) => {
  const bin = script(`new Liftoff({ name: 'hacker', settings: ${SETTINGS} }).run(() => {});`);
  const cwd = project(files);
  const printed = [[], ['--explain']].map((args) => Object.values(node([bin, ...args], { cwd })).join());
  expect(printed.join()).toContain('Launch');
  expect(printed.join()).not.toContain('sesame');
});

test('a word that a password happens to hold is left in a message', () => {
  const shown = stderrOf("throw new Error('password authentication failed');", { HACKER_TOKEN: 'my-password-1' });
  expect(shown).toBe('hacker: password authentication failed\n');
});

const TOKEN = 'Zq7xKv93mWp';
const ISSUE = `{ '~standard': { validate: ({ token }) => ({ issues: [{ message: 'bad', path: ['extra', token] }] }) } }`;
const deep = (value) => `throw new Error('401', { cause: ${'{ a: '.repeat(12)}${value}${' }'.repeat(12)} });`;

/** All that a launch warns of, throws and explains. */
function saidBy(files, options, token) {
  const bin = script(`(async () => {
    const said = [];
    const app = new Liftoff({ name: 'hacker', settings: ${SETTINGS}, ${options} }).on('warning', (each) => said.push(each));
    said.push(await app.prepareAsync().then(() => '', (error) => error), await app.explain());
    console.log(JSON.stringify(require('util').inspect(said, { depth: null })));
  })();`);
  return printedBy([bin], { cwd: project({ 'package.json': {}, ...files }), env: { HACKER_TOKEN: token } });
}

test.each([
  ['a key', { '.hackerrc.yaml': `${TOKEN}: 1` }],
  ["an object's key", { 'hacker.config.js': 'module.exports = { extra: { [process.env.HACKER_TOKEN]: 1 }, a: 1 };' }],
  ['extends', { 'hacker.config.js': 'module.exports = { extends: `./${process.env.HACKER_TOKEN}` };' }],
  ['extends, in the file that has it', { '.hackerrc.json': { db: { password: 'Zq8pppw' }, extends: 'Zq8pppw' } }],
  ['preload', { 'hacker.config.js': 'module.exports = { preload: process.env.HACKER_TOKEN };' }],
  ["a schema's path", {}, `schema: ${ISSUE}`],
  ['a deep cause', { 'hacker.config.js': deep('process.env.HACKER_TOKEN') }],
  ['the headers of a cause', { 'hacker.config.js': deep('new Headers({ auth: process.env.HACKER_TOKEN })') }],
  ['a map in a cause', { 'hacker.config.js': deep('new Map([[1, new URL(`a:${process.env.HACKER_TOKEN}`)]])') }],
])('a secret does not show as %s', (_, files, options = '') => {
  const shown = saidBy(files, options, TOKEN);
  expect(shown).toMatch(/LIFTOFF_|Cannot find/);
  expect(shown).not.toContain('Zq');
});

test.each([
  ['extends', { '.hackerrc.yaml': 'extends: swordfish' }],
  ['a part of extends', { '.hackerrc.yaml': 'extends: ./base-swordfish' }],
  ["an object's key", { '.hackerrc.yaml': 'extra: { swordfish: 1 }\nprot: 1' }],
  ["a schema's path", {}, `schema: ${ISSUE.replace("'extra', ", '')}`],
])('a secret that is a word does not show as %s', (_, files, options = '') => {
  const shown = saidBy(files, options, 'swordfish');
  expect(shown).toMatch(/LIFTOFF_/);
  expect(shown).not.toContain('swordfish');
});

test('the words of a message about a file stay when the secret is "file"', () => {
  expect(saidBy({ '.hackerrc.yaml': 'extends: ./nope' }, '', 'file')).toContain('Looking for file: ');
});

test.each([
  ['test', 'cannot read latest.json', 'cannot read latest.json'],
  ['master', 'ask the webmaster', 'ask the webmaster'],
  ['80', 'port 8081 is taken', 'port 8081 is taken'],
  ['test', 'the pin "test" is wrong', 'the pin "[secret]" is wrong'],
  ['test', 'login=me%3Atest', 'login=me%3A[secret]'],
  ['swordfish', 'mysql -pswordfish', 'mysql -p[secret]'],
  ['swordfish', 'bad [31mswordfish', 'bad [31m[secret]'],
  ['1234', 'pin1234', 'pin[secret]'],
])('with the secret %s, main\'s "%s" is printed as "%s"', (token, message, shown) => {
  expect(stderrOf(`throw new Error('${message}');`, { HACKER_TOKEN: token })).toBe(`hacker: ${shown}\n`);
});

test('our own messages are the same whichever of their words is the password', () => {
  const files = { '.hackerrc.yaml': 'port: x\nprot: 1\ndb: { pasword: 1 }' };
  const passwords = [
    'Zq7xKv',
    'number',
    'port',
    'setting',
    'password',
    'file',
    'a',
    '1',
    'yaml',
    'hackerrc',
    'liftoff',
    'tmp',
  ];
  const messages = explainEach(passwords.map((password) => ({ files, env: { HACKER_DB_PASSWORD: password } }))).map(
    ({ warnings, error }) => [...warnings, error.message].join('\n').replace(/test-\w+/g, ''),
  );
  expect(messages).toEqual(passwords.map(() => messages[0]));
});

test.each([
  ['expected "postgres"|"mysql"', 'expected "postgres"|"mysql"'],
  ['see postgres://archive.test/db', 'see postgres://archive.test/db'],
  ['got "postgres://ap..."', 'got "[secret]..."'],
  ['got "postgres://app:Zq7..."', 'got "[secret]..."'],
  ['bad password: Zq7xKv9', 'bad password: [secret]'],
])('with a secret URL, %j is printed as %j', (message, shown) => {
  const variables = { HACKER_TOKEN: 'postgres://app:Zq7xKv9@db/app' };
  expect(stderrOf(`throw new Error(${JSON.stringify(message)});`, variables)).toBe(`hacker: ${shown}\n`);
});

test.each([
  ['amqps://u:p@h', 'tried amqp://u:p@h', 'tried amqp://[secret]'],
  ['jdbc:postgresql://db/app', 'use postgresql or mysql', 'use postgresql or mysql'],
])('with the secret %s, %j is printed as %j', (token, message, shown) => {
  expect(stderrOf(`throw new Error(${JSON.stringify(message)});`, { HACKER_TOKEN: token })).toBe(`hacker: ${shown}\n`);
});

test("an error keeps a cause that has only a secret URL's scheme", () => {
  const files = { 'hacker.config.js': "throw new Error('see https://help.test');" };
  expect(saidBy(files, '', 'https://hooks.test/Zq7xKv9')).toContain('[cause]');
});

test.each([
  ['register-Zq7xKv9', 'ts-node/register', 'ts-node/register'],
  ['Zq7xKv9', 'a/Zq7xKv9', 'a/[secret]'],
  ['postgres://app:Zq7xKv9@db', 'a/Zq7xKv9', 'a/[secret]'],
  ['postgres://me@corp:Zq7xKv9@db/app?user=a@b', 'a/Zq7xKv9', 'a/[secret]'],
  ['jdbc:postgresql://db/app?password=Zq7xKv9&ssl=1', 'a/Zq7xKv9', 'a/[secret]'],
])('with the secret %s, a program reads the name %s as %s', (token, name, read) => {
  const bin = script(`const names = [];
    const app = new Liftoff({ name: 'hacker', settings: ${SETTINGS} }).on('preload:failure', (name) => names.push(name));
    app.buildEnvironment();
    app.requireLocal('${name}', '.');
    try {
      app.buildEnvironment({ overrides: { '${name}': 1 } });
    } catch ({ problems }) {
      console.log(JSON.stringify([...names, problems[0].key]));
    }`);
  expect(printedBy([bin], { cwd: project(), env: { HACKER_TOKEN: token } })).toEqual([read, read]);
});

test.each([[[]], [['--explain']]])('with %j, run prints no piece of a secret in the name of a preload', (more) => {
  const bin = script(`new Liftoff({ name: 'hacker', settings: ${SETTINGS} }).run(() => {});`);
  const env = { HACKER_TOKEN: 'Zq7xKv9-and-more' };
  const { stdout, stderr } = node([bin, '--preload', 'Zq7xKv9', ...more], { cwd: project(), env });
  expect(stdout + stderr).toContain('[secret]');
  expect(stdout + stderr).not.toContain('Zq7');
});
