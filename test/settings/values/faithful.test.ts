import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { envIn, has, Liftoff, node, project, script, setEnv, thrownBy, warningsIn, write } from '../../support/world';

const settings = {
  port: { type: 'number' },
  ids: { type: 'number', list: true },
  text: { type: 'string' },
  out: { type: 'path' },
  table: { type: 'object' },
};
const settingsIn = (files, flags) => envIn(project(files), { settings }, { flags }).settings;
const refusalOf = (files, flags) => thrownBy(() => settingsIn(files, flags));

test.each([
  ['JSON', '{ "port": 2 }'],
  ['YAML', 'port: 2'],
  ['INI', 'port = 2'],
])('a sibling or a base with no known extension is data: %s', (_format, text) => {
  setEnv({ NODE_ENV: 'production' });
  expect(settingsIn({ '.hackerrc': 'port: 1', '.hackerrc.production': text }).port).toBe(2);
  expect(settingsIn({ '.hackerrc': 'extends: ./team.conf', 'team.conf': text }).port).toBe(2);
});

test('a settings file that only looks like code is not run', () => {
  const cwd = project({ '.hackerrc': 'require("fs").writeFileSync(__dirname + "/ran", "");\nmodule.exports = {};' });
  expect(() => envIn(cwd, { settings })).toThrow('Add .cjs to its name');
  expect(fs.readdirSync(cwd)).toEqual(['.hackerrc']);
});

test('a configPath that does not exist is a warning', () => {
  const warnings = [];
  new Liftoff({ name: 'hacker', settings })
    .on('warning', (each) => warnings.push(each))
    .buildEnvironment({ configPath: `${project()}/gone.yaml` });
  expect(warnings).toMatchObject([{ code: 'LIFTOFF_UNUSED_CONFIG', path: expect.stringContaining('gone.yaml') }]);
});

test('a file in ~/.config is read for every project, and makes none of the home folder', () => {
  const home = write(process.env.HOME, {
    '.config/hacker.yaml': 'text: home',
    'a/package.json': {},
    'a/.env': 'HACKER_PORT=1',
    'b/.hackerrc': 'port: 2',
  });
  expect(['a', 'b'].map((name) => envIn(`${home}/${name}`, { settings }).settings)).toEqual([
    { text: 'home', port: 1 },
    { text: 'home', port: 2 },
  ]);
});

test('an XDG config needs no extension', () => {
  write(process.env.HOME, { '.config/hacker/config': 'port = 2' });
  expect(settingsIn({}).port).toBe(2);
});

function withPipe(name) {
  const cwd = project({ 'package.json': {} });
  spawnSync('mkfifo', [name], { cwd });
  return cwd;
}

test.runIf(has('mkfifo'))('a .env that is a pipe is read, even if its writer comes late', () => {
  const cwd = withPipe('.env');
  const writer = spawn(process.execPath, ['-e', `setTimeout(() => fs.writeFileSync('.env', 'HACKER_PORT=7'), 200)`], {
    cwd,
  });
  onTestFinished(() => void writer.kill());
  expect(envIn(cwd, { settings }).settings.port).toBe(7);
});

test.runIf(has('mkfifo'))('a script that is a pipe is an error, not a hang', () => {
  expect(() => new Liftoff({ name: 'hacker' }).load(`${withPipe('a.js')}/a.js`)).toThrow('not a regular file');
});

test.each([
  [{ '.hackerrc.yaml': 'port: 9007199254740993' }],
  [{ '.hackerrc.yaml': 'port: 0x20000000000001' }],
  [{ '.hackerrc.json': '{ "ids": [1, -9007199254740993] }' }],
  [{ '.hackerrc.json': '{ "text": 9007199254740993 }' }],
  [{ '.hackerrc.json5': '{ table: { id: 9007199254740993 } }' }],
  [{ '.hackerrc.ini': 'port = 9007199254740993' }],
  [{ '.env': 'HACKER_TABLE={"id":9007199254740993}' }],
  [{ '.env': 'HACKER_IDS=[9007199254740993]' }],
])('an integer that would be rounded is refused: %j', (files) => {
  expect(refusalOf(files).message).toMatch(/held exactly.*but is "(?:9007199254740993|0x20000000000001)"/);
});

test('a large number that is exact is kept, and so is a long ID as text', () => {
  expect(
    settingsIn({ '.hackerrc.yaml': 'ids: [9007199254740992, 1152921504606847000, 1e21]\ntext: 9007199254740995' }),
  ).toEqual({
    ids: [2 ** 53, 2 ** 60, 1e21],
    text: '9007199254740995',
  });
});

test('a list on the command line keeps its numbers as they were typed, or is refused', () => {
  const bin = script(`new Liftoff({ name: 'hacker', settings: {
    ids: { type: 'number', list: true }, tags: { type: 'string', list: true }, rows: { type: 'object', list: true },
  } }).run(({ settings }) => console.log(JSON.stringify(settings)));`);
  const run = (...args) => node([bin, ...args], { cwd: project() });
  expect(JSON.parse(run('--tags', '[9007199254740993, 1.10, "a 1"]', '--ids', '[1e3]').stdout)).toEqual({
    tags: ['9007199254740993', '1.10', 'a 1'],
    ids: [1000],
  });
  for (const args of [
    ['--ids', '[9007199254740993]'],
    ['--ids', '1,9007199254740993'],
    ['--rows', '[{"id":9007199254740993}]'],
  ])
    expect(run(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining('held exactly') });
});

test('a YAML key that looks like a number stays as it was typed', () => {
  const text = 'table:\n  123456789012345678901: a\n  python: [{ 3.10: 1.50, 010: true, 7: x }]';
  expect(settingsIn({ '.hackerrc.yaml': text }).table).toEqual({
    '123456789012345678901': 'a',
    python: [{ '3.10': 1.5, '010': true, 7: 'x' }],
  });
  setEnv({ HACKER_ENV: '3.10' });
  expect(settingsIn({ '.hackerrc.yaml': '$env: { 3.1: { port: 1 }, 3.10: { port: 2.0 } }' }).port).toBe(2);
});

test('save finds a YAML key that looks like a number by its spelling', () => {
  const cwd = project({ '.hackerrc.yaml': 'base: &b { 1.0: 1.0 }\ntable:\n  <<: *b\n  007: a\n  010: b\n' });
  new Liftoff({ name: 'hacker', settings }).save(`${cwd}/.hackerrc.yaml`, {
    'table.007': 'z',
    'table.7': 'y',
    'table.010': undefined,
  });
  expect(envIn(cwd, { settings }).settings.table).toEqual({ '1.0': 1, '007': 'z', 7: 'y' });
});

test('an impossible TOML date is refused, but not the same text in a string', () => {
  expect(refusalOf({ '.hackerrc.toml': '[table]\nsince = 2023-02-29T10:00:00Z' })).toMatchObject({
    code: 'LIFTOFF_SYNTAX',
    line: 2,
  });
  expect(settingsIn({ '.hackerrc.toml': 'text = "2024-04-31"\n[table]\nsince = 2024-02-29' }).text).toBe('2024-04-31');
  expect(refusalOf({ '.hackerrc.toml': 'text = 2024-03-05' }).message).toContain('but is 2024-03-05. Put it in quotes');
});

test.each(['8365835883678354', '82a082a2', '93fa967b', '938c8b9e', '90dd'])(
  'the Shift-JIS text %s is refused',
  (hex) => {
    expect(refusalOf({ '.hackerrc.ini': Buffer.concat([Buffer.from('text = '), Buffer.from(hex, 'hex')]) }).code).toBe(
      'LIFTOFF_ENCODING',
    );
  },
);

test('Western punctuation is not taken for Shift-JIS', () => {
  const bytes = Buffer.from('text = \x93A\x94\x97it\x92s \x84so\x93 d\xe9j\xe0 \x9aa\x9aek\x85', 'latin1');
  expect(settingsIn({ '.hackerrc.ini': bytes }).text).toBe('“A”—it’s „so“ déjà šašek…');
});

test.each([
  ['"C:\\temp\\new"', 'C:\\temp\\new'],
  ['"C:\\\\temp\\\\new"', 'C:\\temp\\new'],
  ['".\\build"', '.\\build'],
  ['"\\\\nas\\temp"', '\\\\nas\\temp'],
  ['"C:\\tv\\news"', 'C:\\tv\\news'],
  ['"C:\\temp;D:\\tools"', 'C:\\temp;D:\\tools'],
  ['"one\\ntwo"', 'one\ntwo'],
  ['"Q:\\nAnswer"', 'Q:\nAnswer'],
  ['"Q:\\nwhy?"', 'Q:\nwhy?'],
  ['"a:\\tb"', 'a:\tb'],
  ['".\\n"', '.\n'],
])('in INI, %s is %j, and save keeps that', (written, text) => {
  const cwd = project({ '.hackerrc.ini': `text = ${written}\nout = "logs\\new"` });
  expect(envIn(cwd, { settings }).settings).toEqual({ text, out: `${cwd}/logs\\new` });
  for (const saved of [text, 'Q:\nanswer']) {
    new Liftoff({ name: 'hacker', settings }).save(`${cwd}/.hackerrc.ini`, { text: saved });
    expect(envIn(cwd, { settings }).settings.text).toBe(saved);
  }
});

test.each([
  ['${UNSET:-*.{js,ts}}', '*.{js,ts}'],
  ['${SET:-*.{js,ts}}', 'set'],
  ['${UNSET:-{}', '{'],
  ['${{ matrix.os }} ${SET}', '${{ matrix.os }} set'],
  ['${UNSET:-${{ a }}}', '${{ a }}'],
])('%s is %s', (text, expected) => {
  setEnv({ SET: 'set' });
  expect(settingsIn({ '.hackerrc.json': { text } }).text).toBe(expected);
});

test("YAML's core tags may stand beside text that looks like a number", () => {
  expect(
    settingsIn({
      '.hackerrc.yaml': 'text: 1.10\nport: !!int 80\ntable: !!map { a: !!bool true, b: !!float 1, c: !!null "" }',
    }),
  ).toEqual({
    text: '1.10',
    port: 80,
    table: { a: true, b: 1, c: null },
  });
});

test('an overridden key of an object needs none of its variables, and the others still do', () => {
  const files = { '.hackerrc.yaml': 'table:\n  db:\n    host: ${GONE:?}\n    user: ${GONE:-me}' };
  expect(settingsIn(files, { table: { db: { host: 'h' } } }).table).toEqual({ db: { host: 'h', user: 'me' } });
  expect(refusalOf(files, { table: { db: { user: 'u' } } }).message).toContain('needs the variable GONE');
});

test('a dash stays a dash, and a repeated object flag merges', () => {
  expect(settingsIn({}, { out: '-', table: ['{"a":1,"b":1}', '{"b":2}'] })).toEqual({
    out: '-',
    table: { a: 1, b: 2 },
  });
});

test("extends in a profile's section is explained", () => {
  setEnv({ NODE_ENV: 'dev' });
  expect(
    warningsIn(project({ '.hackerrc.json': { $env: { dev: { extends: './a' } } } }), { settings })[0].message,
  ).toContain('only at the top');
});

test('long runs of blank lines in .env change no value', () => {
  const blanks = '\n'.repeat(40_000);
  expect(settingsIn({ '.env': `${blanks}# a\nHACKER_TEXT="a${blanks}b"${blanks}HACKER_PORT=1${blanks}` })).toEqual({
    text: `a${blanks}b`,
    port: 1,
  });
});

test("a line of .env that names a setting's variable and has no = is a warning", () => {
  const cwd = project({ '.env': 'export HACKER_PORT 80\nOTHER 1\nHACKER_TEXT = "a\nHACKER_OUT is text"' });
  expect(warningsIn(cwd, { settings }).map(({ message }) => message)).toEqual([
    `${cwd}/.env: HACKER_PORT has no "=" after it, so its line is ignored.`,
  ]);
});
