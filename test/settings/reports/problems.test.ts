import { inspect } from 'node:util';
import * as valibot from 'valibot';
import { expect, test } from 'vitest';
import { envIn, Liftoff, project, setEnv, thrownBy, warningsIn } from '../../support/world';

const settings = { port: { type: 'number' }, 'db.port': { type: 'number' }, on: { type: 'boolean' } };

test('all bad values are reported together, each with its origin', () => {
  const cwd = project({ '.hackerrc.yaml': '# why\nport: eighty\ndb: 4\n', '.env': '\nHACKER_ON=perhaps\n' });
  setEnv({ HACKER_DB_PORT: 'x' });
  const error = thrownBy(() =>
    envIn(cwd, { settings: { ...settings, key: { type: 'string', required: true } } }, { flags: { port: 'y' } }),
  );
  expect(error).toMatchObject({
    code: 'LIFTOFF_INVALID_SETTINGS',
    path: `${cwd}/.hackerrc.yaml`,
    problems: { length: 6 },
  });
  expect(error.message.replaceAll(`${cwd}/`, '').split('\n')).toEqual([
    '--port: port must be a number, but is "y"',
    '.hackerrc.yaml:2:7: port must be a number, but is "eighty"',
    '  2 | port: eighty',
    'HACKER_DB_PORT: db.port must be a number, but is "x"',
    '.env:2:11: HACKER_ON: on must be true or false, but is "perhaps"',
    '  2 | HACKER_ON=perhaps',
    'key is required. Set it in a config file or as HACKER_KEY',
    '.hackerrc.yaml:3:5: db must be a group of settings, but is 4',
    '  3 | db: 4',
  ]);
});

test.each([
  ['.hackerrc.json', '{\n"port": 1,\n"db": {\n"port": "x" } }', '4:9'],
  ['.hackerrc.json5', '{\ndb: {\n// port: 2\nport: "x" },\nport: 1 }', '4:7'],
  ['.hackerrc.yaml', 'port: 1\r\ndb:\r\n  port: x', '3:9'],
  ['.hackerrc.toml', 'port = 1\n[db]\nport = "x"', '3:8'],
  ['.hackerrc.ini', 'port = 1\n[db]\nport = x', '3:8'],
  ['.hackerrc.js', 'module.exports = {\ndb: { port: "x" },\nport: 1 };', '2:13'],
  ['package.json', '{ "port": 1, "hacker": {\n"db.port": "x" } }', '2:12'],
])('the line of a bad value in %s is found', (name, text, position) => {
  expect(() => envIn(project({ [name]: text }), { settings })).toThrow(`${name}:${position}: db.port must be`);
});

test('an unknown key is a warning with the nearest name', () => {
  const cwd = project({ '.hackerrc.yaml': '$schema: x\nprot: 1\ndb:\n  prt: 2\nzebra: 3' });
  setEnv({ HACKER_PROT: '1', HACKER_UNRELATED: '1' });
  expect(warningsIn(cwd, { settings }).map(({ message }) => message.split('\n')[0].replace(`${cwd}/`, ''))).toEqual([
    '.hackerrc.yaml:2:1: "prot" is not a setting. Did you mean "port"?',
    '.hackerrc.yaml:4:3: "db.prt" is not a setting. Did you mean "db.port"?',
    '.hackerrc.yaml:5:1: "zebra" is not a setting.',
    'HACKER_PROT is not a setting. Did you mean HACKER_PORT?',
  ]);
});

test.each([
  ['a secret of the wrong type', { '.hackerrc.yaml': 'pin: sesame' }],
  ['a bad value on the same line', { '.hackerrc.json': { port: 'x', db: { password: 'sesame' } } }],
  ['a mistyped key', { '.hackerrc.yaml': 'db:\n  pasword: sesame' }],
  ['a key without its colon', { '.hackerrc.yaml': 'db: { password sesame }' }],
  ['a value in the place of its group', { '.hackerrc.yaml': 'db: sesame' }],
  ['a syntax error on its line', { '.hackerrc.json': '{ "db": { "password": sesame } }' }],
  ['a syntax error on the next line', { '.hackerrc.yaml': 'db:\n  password: sesame\n port: 1' }],
  ['a secret that looks like an alias', { '.hackerrc.yaml': 'db:\n  password: *sesame' }],
  ['a secret over several lines', { '.hackerrc.yaml': 'db:\n  password: "open\nsesame' }],
  ['an unquoted secret in code', { '.hackerrc.js': 'module.exports = { db: { password: sesame } }' }],
  ['a secret with a broken ${', { '.hackerrc.yaml': 'db:\n  password: a${sesame' }],
  [
    'a secret inside another value',
    { '.hackerrc.yaml': 'port: ${HACKER_DB_PASSWORD}', '.env': 'HACKER_DB_PASSWORD=sesame' },
  ],
  ['a schema that quotes its input', { '.env': 'HACKER_TOKEN=" sesame "' }],
])('no secret shows with %s', (_name, files) => {
  const said = [];
  const app = new Liftoff({
    name: 'hacker',
    settings: {
      port: { type: 'number' },
      pin: { type: 'number', secret: true },
      'db.password': { type: 'string', secret: true },
      token: {
        type: 'string',
        secret: true,
        schema: valibot.pipe(valibot.string(), valibot.trim(), valibot.toUpperCase(), valibot.uuid()),
      },
    },
  }).on('warning', (warning) => said.push(warning));
  try {
    app.buildEnvironment({ cwd: project(files) });
  } catch (error) {
    said.push(error);
  }
  expect(said).toMatchObject([{ name: 'LiftoffError' }]);
  expect(inspect(said, { depth: 9 })).not.toMatch(/sesame/i);
});

test('a tool with secrets still shows a line that plainly holds none', () => {
  const options = { settings: { ...settings, token: { type: 'string', secret: true } } };
  expect(() => envIn(project({ '.hackerrc.yaml': 'port: eighty' }), options)).toThrow('1 | port: eighty');
});
