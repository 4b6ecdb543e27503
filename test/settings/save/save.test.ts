import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { Liftoff, link, project, read, seeded, thrownBy } from '../../support/world';

const plain = new Liftoff({ name: 'hacker' });

test.each([
  [
    'a.jsonc',
    '{\n\t// why\n\t"a": 1, // one\n\t"b": 2 // two\n}\n',
    { a: 5, c: { d: 1 } },
    '{\n\t// why\n\t"a": 5, // one\n\t"b": 2, // two\n\t"c": {\n\t\t"d": 1\n\t}\n}\n',
  ],
  ['a.jsonc', '{\n  "a": 1, // one\n  "b": 2\n}', { b: undefined }, '{\n  "a": 1 // one\n}'],
  ['a.json', '{ "db.host": "a" }', { db: { host: 'b' }, l: [1, 2] }, '{ "db.host": "b", "l": [1, 2] }'],
  ['a.json', '{}', { a: 1 }, '{\n  "a": 1\n}'],
  [
    'a.yaml',
    '# top\na:   1 # one\ndb:\n    host: x # h\n\n# end\n',
    { a: 'no', 'db.port': 2, z: ['q'] },
    '# top\na:   "no" # one\ndb:\n    host: x # h\n    port: 2\nz:\n  - q\n\n# end\n',
  ],
  ['a.yaml', 'l: # why\n- a\n- b\nt: |\n  # text\nz: 1', { l: ['c'], t: 'x' }, 'l: # why\n- c\nt: x\nz: 1'],
  [
    'a.yaml',
    'l: # why\n- a\ne:\ndb:\n  host: x\nf: { a: 1 }\n',
    { l: [], e: 1, 'db.host': undefined, 'f.b': 2 },
    'l: # why\n  []\ne: 1\ndb: {}\nf: { a: 1, b: 2 }\n',
  ],
  ['a.yaml', 'a: 1\r\nb: 2\nc: 3\r\n', { a: undefined, d: 4 }, 'b: 2\nc: 3\r\nd: 4\r\n'],
  [
    'a.ini',
    '; top\na = 1 ; one\n\n[db]\nhost = x\n',
    { a: 'x;y', b: true, 'db.port': 2, 'n.l': ['p', 'q'] },
    '; top\na = "x;y" ; one\nb = true\n\n[db]\nhost = x\nport = 2\n\n[n]\nl[] = p\nl[] = q\n',
  ],
  ['a.yaml', 'null # why\n', { a: 1 }, 'a: 1 # why\n'],
  ['a.yaml', 'l: [\n  a\n]\nb: 1\n', { b: 2 }, 'l: [\n  a\n]\nb: 2\n'],
  ['a.yaml', 'l:\n  - a\n  - b # why\n', { l: ['a', 'b', 'c'] }, 'l:\n  - a\n  - b # why\n  - c\n'],
  ['a.json', 'null\n', { a: 1 }, '{"a": 1}\n'],
  ['a.yaml', '---\n# why\n...\n', { a: 1 }, '---\n# why\na: 1\n...\n'],
  ['a.yaml', 't: |+\n  a\n\n', { b: 1 }, 't: |+\n  a\n\nb: 1\n'],
  ['a.yaml', 'db.host: a\ndb:\n  host: b\n  port: 1\n', { 'db.host': undefined }, 'db:\n  port: 1\n'],
  ['a.ini', 'l = ; why\n', { l: ['a'] }, 'l[] = a ; why\n'],
  ['.arc', 'a=1\n', { b: 2 }, 'a=1\nb=2\n'],
])('%s keeps its comments, order and style: %j', (name, before, changes, after) => {
  const cwd = project({ [name]: before });
  plain.save(`${cwd}/${name}`, changes);
  expect(read(cwd, name)).toBe(after);
  expect(fs.readdirSync(cwd)).toEqual([name]);
});

test('what is saved is what loads', () => {
  const settings = {
    text: { type: 'string' },
    'db.port': { type: 'number' },
    'db.on': { type: 'boolean' },
    tags: { type: 'string', list: true },
    extra: { type: 'object' },
  };
  const app = new Liftoff({ name: 'hacker', settings });
  const awkward = fc.constantFrom(
    '${HOME}',
    '$',
    '$$',
    '{',
    '"',
    "'",
    '\n',
    '\r',
    ' ',
    '#',
    ';',
    ': ',
    ',',
    '\\',
    'null',
    'true',
    '010',
    '[',
    '=',
    '\u2028',
  );
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.array(awkward, { maxLength: 4 }).map((parts) => parts.join('')),
  );
  const values = {
    text,
    'db.port': fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number || 0),
    'db.on': fc.boolean(),
    tags: fc.array(text, { maxLength: 3 }),
    extra: fc.dictionary(fc.constantFrom('a', 'b c', '1'), fc.oneof(text, fc.nat(), fc.array(fc.nat())), {
      noNullPrototype: true,
    }),
  };
  const changes = fc.record(
    Object.fromEntries(Object.entries(values).map(([key, value]) => [key, fc.option(value, { nil: undefined })])),
    { requiredKeys: [] },
  );
  const files = fc.constantFrom(
    ['json', ''],
    ['jsonc', '// kept\n{\n}'],
    ['yaml', '# kept\n'],
    ['yaml', '{ other: a } # kept'],
    ['ini', '; kept\r\n'],
  );
  fc.assert(
    fc.property(files, fc.array(changes, { minLength: 1, maxLength: 3 }), ([extension, initial], saves) => {
      const name = `.hackerrc.${extension}`;
      const cwd = project({ [name]: initial });
      for (const each of saves) app.save(`${cwd}/${name}`, each);
      const { db, ...rest } = app.buildEnvironment({ cwd }).settings;
      expect({ ...rest, 'db.port': db.port, 'db.on': db.on }).toEqual(Object.assign({}, ...saves));
      expect(read(cwd, name).includes('kept')).toBe(initial.includes('kept'));
    }),
    seeded(400),
  );
});

test('the encoding and the mode are kept, through a link', () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
  const cwd = project({ 'x/real.yaml': utf16('a: é\r\n'), 'a.yaml': link('x/real.yaml') });
  fs.chmodSync(`${cwd}/x/real.yaml`, 0o640);
  plain.save(`${cwd}/a.yaml`, { b: 1 });
  expect(fs.readFileSync(`${cwd}/x/real.yaml`)).toEqual(utf16('a: é\r\nb: 1\r\n'));
  expect([fs.lstatSync(`${cwd}/a.yaml`).isSymbolicLink(), fs.statSync(`${cwd}/a.yaml`).mode & 0o777]).toEqual([
    true,
    0o640,
  ]);
});

test('a new file with a secret is private, package.json takes the key of the tool, and a bad value is refused', () => {
  const cwd = project({ 'package.json': '{\n  "name": "site"\n}\n' });
  const app = new Liftoff({
    name: 'hacker',
    settings: { token: { type: 'string', secret: true }, port: { type: 'number' } },
  });
  app.save(`${cwd}/new/config.yaml`, { token: 't' });
  expect(fs.statSync(`${cwd}/new/config.yaml`).mode & 0o777).toBe(0o600);
  app.save(`${cwd}/package.json`, { port: 1 });
  expect(JSON.parse(read(cwd, 'package.json'))).toEqual({ name: 'site', hacker: { port: 1 } });
  expect(() => app.save(`${cwd}/package.json`, { port: 'x' })).toThrow('port must be a number');
});

test.each([
  ['a.toml', 'a = 1', { a: 2 }, 'only JSON, JSONC, YAML and INI'],
  ['a.js', 'exports.a = 1', { a: 2 }, 'only JSON, JSONC, YAML and INI'],
  ['a.json', '{ "a": ', { a: 2 }, 'a.json:1:'],
  ['a.json', '[1]', { a: 2 }, 'does not hold keys'],
  ['a.json', '{ "a": 1 }', { 'a.b': 2 }, 'a has a value'],
  ['a.json', '{}', { a: () => 1 }, 'a data file cannot'],
  ['a.json', '{}', { '__proto__.a': 1 }, 'cannot be a key'],
  ['a.jsonc', '{ "a": [1 /* why */] }', { a: [2] }, 'comments inside a'],
  ['a.yaml', 'a:\n  - 1 # why\n  - 2', { a: [2] }, 'comments inside a'],
  ['a.yaml', 'a: &x { n: 1 }\nb: *x', { 'a.n': 2 }, 'without changing something else'],
  ['a.yaml', 'a: &x { n: 1 }\nb: *x', { 'b.n': 2 }, 'an alias'],
  ['a.yaml', 'a: &x .inf\nb: *x', { a: null }, 'an alias or a merge key shares it'],
  ['a.yaml', 'a: &x { n: 1 }\nb:\n  <<: *x', { 'b.n': undefined }, 'b.n comes from a merge key'],
  ['a.yaml', 'a: !!str 1\nb: 1', { b: 2, a: 2 }, 'a cannot be changed without changing something else, because a tag'],
  ['a.json', '{ "a": 1, "a": 2 }', { a: undefined }, 'has that key twice'],
  ['a.ini', Buffer.from('a = caf\xe9', 'latin1'), { b: '日本' }, 'Windows-1252 lacks'],
])('%s is left as it is when it cannot be rewritten faithfully: %j', (name, before, changes, message) => {
  const cwd = project({ [name]: before });
  expect(thrownBy(() => plain.save(`${cwd}/${name}`, changes))).toMatchObject({
    path: `${cwd}/${name}`,
    message: expect.stringContaining(message),
  });
  expect([fs.readdirSync(cwd), fs.readFileSync(`${cwd}/${name}`)]).toEqual([[name], Buffer.from(before)]);
});

const declared = () =>
  new Liftoff({
    name: 'hacker',
    settings: {
      port: { type: 'number', schema: z.number().max(9999) },
      open: { type: 'boolean' },
      tags: { type: 'path', list: true },
      labels: { type: 'object', schema: z.looseObject({ team: z.string() }) },
      'db.host': { type: 'string' },
    },
  });

test('text is written as the declared type, and a path as it was given', () => {
  const cwd = project();
  declared().save(`${cwd}/a.json`, { port: '80', open: 'no', tags: 'a,./b', labels: '{"n":1}' });
  expect(JSON.parse(read(cwd, 'a.json'))).toEqual({ port: 80, open: false, tags: ['a', './b'], labels: { n: 1 } });
});

test('a key that is no setting is saved with a warning', () => {
  const warnings = [];
  declared()
    .on('warning', ({ message }) => warnings.push(message))
    .save(`${project()}/a.json`, { prot: 1, $schema: 'a', gone: undefined });
  expect(warnings).toEqual([expect.stringContaining('"prot" is saved, but is not a setting. Did you mean "port"?')]);
});

test.each([
  [{ db: 'b' }, 'db is a group of settings'],
  [{ $env: { ci: 1 } }, '$env.ci is a group of settings'],
  [{ 'port.inner': 1 }, 'port is one setting'],
  [{ port: 10_000 }, 'port: Too big'],
  [{ 'labels.team': 1 }, 'labels: Invalid input'],
  [{ extends: './a.yaml' }, 'extend itself'],
])('%j, which the next launch would refuse, is refused with its reason', (changes, reason) => {
  const cwd = project({ 'a.yaml': 'port: 1\n' });
  expect(() => declared().save(`${cwd}/a.yaml`, changes)).toThrow(reason);
  expect(read(cwd, 'a.yaml')).toBe('port: 1\n');
});

test.each([
  [{ team: 'b' }, '[labels]\n; why\nteam = b\n'],
  [{ team: 'b', n: 1 }, 'labels = "{\\"team\\":\\"b\\",\\"n\\":1}"'],
  [undefined, '; why\n'],
])('an object that is an INI section can become %j', (labels, text) => {
  const cwd = project({ '.hackerrc.ini': '[labels]\n; why\nteam = a\nold = c\n' });
  declared().save(`${cwd}/.hackerrc.ini`, { labels });
  expect(read(cwd, '.hackerrc.ini')).toContain(text);
  expect(declared().buildEnvironment({ cwd }).settings.labels).toEqual(labels);
});

test('save warns of a bad value that stays in the file, and of a secret in package.json', () => {
  const cwd = project({ '.hackerrc.yaml': 'port: x\nsize: ${SIZE}\nname: 1.10\n', 'package.json': {} });
  const [number, string] = [{ type: 'number' }, { type: 'string' }];
  const settings = { port: number, size: number, name: string, host: string, token: { ...string, secret: true } };
  const warnings = [];
  const app = new Liftoff({ name: 'hacker', settings }).on('warning', ({ message }) => warnings.push(message));
  app.save(`${cwd}/.hackerrc.yaml`, { host: 5 });
  app.save(`${cwd}/.hackerrc.yaml`, { port: 1 });
  app.save(`${cwd}/package.json`, { token: 'sesame', 'token=sesame': true });
  expect(warnings).toEqual([
    expect.stringContaining('its port must still be made a number'),
    expect.stringContaining('a key is saved, but is not a setting'),
    expect.stringContaining('now holds a secret'),
  ]);
  expect(app.load(`${cwd}/.hackerrc.yaml`)).toMatchObject({ port: 1, host: '5' });
  expect(() => app.save(`${cwd}/.hackerrc.yaml`, { extends: 5 })).toThrow(/^Cannot save .*extends must be a path/);
});

test('a base that is not installed yet is saved with a warning', () => {
  const [cwd, warnings] = [project(), []];
  const app = declared().on('warning', ({ code }) => warnings.push(code));
  app.save(`${cwd}/.hackerrc.json`, { extends: 'hacker-config-team' });
  expect([app.load(`${cwd}/.hackerrc.json`), warnings]).toEqual([
    { extends: 'hacker-config-team' },
    ['LIFTOFF_EXTENDS_NOT_FOUND'],
  ]);
});

test('a file that is no settings file is not held to the declaration', () => {
  const cwd = project();
  const app = declared().on('warning', ({ message }) => expect.unreachable(message));
  app.save(`${cwd}/state.json`, { db: 'sqlite', lastRun: 1 });
  app.save(`${cwd}/state.json`, { port: 'any', open: 'no', extends: 1 });
  expect(app.load(`${cwd}/state.json`)).toEqual({ db: 'sqlite', lastRun: 1, port: 'any', open: 'no', extends: 1 });
  expect(() => app.save(`${cwd}/.hackerrc.ci.json`, { db: 'sqlite' })).toThrow('db is a group');
});

test('an INI section takes a dotted key beside its first word', () => {
  const cwd = project({ '.hackerrc.ini': '[labels]\nteam = a\n' });
  declared().save(`${cwd}/.hackerrc.ini`, { labels: { team: 'a', 'team.size': 'b' } });
  expect(read(cwd, '.hackerrc.ini')).toBe('[labels]\nteam = a\nteam.size = b\n');
});

test("the user's config folder is made private", () => {
  declared().save({ scope: 'user' }, { port: 1 });
  expect(fs.statSync(`${process.env.HOME}/.config/hacker`).mode & 0o777).toBe(0o700);
});
