// Random edits of generated files. The judge is the next launch, and for YAML also the `yaml` package.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { Liftoff, project, read, seeded, write } from '../../support/world';

const text = { type: 'string' };
const settings = {
  a: text,
  b: text,
  'db.host': text,
  'db.user': text,
  'db.pool.size': text,
  list: { ...text, list: true },
  levels: { type: 'object' },
};

const YAML = {
  starts: [
    '',
    '# top\n',
    '---\n',
    'base: &base\n  host: merged\n  pool: { size: big }\n',
    'word: &word shared\n',
    'far: &far .inf\n',
  ],
  ends: ['', '', '\n', '# end\n', '...\n'],
  pieces: [
    [
      'a: one # why\n',
      'a: &a one\ncopy: *a\n',
      'a: *word\n',
      'a: |+\n  kept\n\n',
      'a: >-\n  folded\n  text\n',
      'a:\n',
      'a: !!str 1.10\n',
      'a: &a .nan\ncopy: [*a]\n',
    ],
    ['b: "two"\n', 'b: |\n  # text\n', 'b: ~\n\n', "'b': &b\n"],
    ['db.host: dotted\n', 'db.pool.size: dotted\n', 'db.pool: { size: half }\n'],
    [
      'db:\n  host: nested\n',
      'db: { host: flow, user }\n',
      'db:\n  <<: *base\n',
      'db:\n  <<: *base\n  host: own\n',
      'db: *base\n',
      'db: &db\n    user: |+\n      me\n\ntwin: *db\n',
      'db:\n',
      'db: {}\n',
    ],
    ['list:\n- x\n- y\n', 'list: [x,\n  y]\n', 'list:\n  - &item x\nfirst: *item\n'],
    ['levels:\n  app: info\n', 'levels: {}\n', 'levels.app: dotted\n', 'levels: { app: info, app.db: debug }\n'],
  ],
};
const INI = {
  starts: ['', '; top\n'],
  ends: ['', '; end'],
  pieces: [
    ['a = one ; why\n', 'a = ; why\n', 'a="one"; why\n', 'a\n', 'a = one\na = again\n'],
    ['db.host = dotted\n', 'levels.app = dotted\n'],
    ['list[] = x\nb = two\nlist[] = y\n', 'list = # none\n'],
    ['[db]\nhost = nested\n', '[db.pool]\nsize = deep\n', '[db] ; why\n'],
    ['[levels]\napp = info\n', '[levels]\napp.db = debug\n[levels.more]\nk = v\n'],
  ],
};
const JSONC = {
  starts: ['{', '{\n', '// top\n{\n'],
  ends: ['"z": 1}', '  "z": 1e400\n}\n', '}'],
  pieces: [
    ['  "a": "one", // why\n', '"a": null, ', '  "a": "one"\n  ,\n'],
    ['  "db.host": "dotted",\n', '  "levels.app": "dotted",\n'],
    [
      '  "db": { "host": "nested", "user": "me" },\n',
      '  "db": {\n    "host": "nested"\n  },\n',
      '"db": null,',
      '"db": {},',
    ],
    ['  "levels": { "app": "info" },\n', '  "list": [\n    "x"\n  ],\n'],
  ],
};

const fileOf = ({ starts, ends, pieces }) =>
  fc
    .tuple(
      fc.constantFrom(...starts),
      ...pieces.map((forms) => fc.option(fc.constantFrom(...forms), { freq: 3, nil: '' })),
      fc.constantFrom(...ends),
    )
    .map((parts) => parts.join(''));
const word = fc.constantFrom('new', 'one', 'null', '1.10', 'a: b', 'two\nlines', '', undefined, undefined);
const changes = fc.record(
  {
    ...Object.fromEntries(['a', 'b', 'db.host', 'db.user', 'db.pool.size'].map((key) => [key, word])),
    list: fc.constantFrom(['p'], ['p', 'q'], [], undefined),
    levels: fc.constantFrom({ app: 'info', 'app.db': 'warn' }, { other: 1 }, {}, undefined),
  },
  { requiredKeys: [] },
);

const flat = ({ db, ...rest }) => ({ ...rest, 'db.host': db.host, 'db.user': db.user, 'db.pool.size': db.pool.size });
const others = (source) => {
  const all = Object.entries(parse(source, { merge: true }) ?? {});
  return all.filter(([key]) => !/^(?:a|b|db|list|levels)\b/.test(key));
};
/** Each reason for a refusal, and what the file must have for that to be true. */
const REASONS = [
  [/is an alias|an alias or a merge key shares it/, '*'],
  [/a merge key \(<<\)/, '<<'],
  [/a tag/, '!!'],
];

test.each([
  ['yaml', YAML, 900],
  ['ini', INI, 300],
  ['jsonc', JSONC, 300],
])('in %s, save makes exactly its changes, or refuses with the true reason', (extension, forms, count) => {
  const name = `.hackerrc.${extension}`;
  const cwd = project();
  const app = new Liftoff({ name: 'hacker', settings, stopAt: cwd }).on('warning', () => undefined);
  const launch = () => flat(app.buildEnvironment({ cwd }).settings);
  let savedCount = 0;
  for (const [before, change] of fc.sample(fc.tuple(fileOf(forms), changes), seeded(count))) {
    // An alias without its anchor is no file to test.
    if (['base', 'word'].some((anchor) => before.includes(`*${anchor}`) && !before.includes(`&${anchor}`))) continue;
    write(cwd, { [name]: before });
    const expected = { ...launch(), ...change };
    const context = `${JSON.stringify(change, (_, value) => value ?? 'removed')} in\n${before}`;
    try {
      app.save(`${cwd}/${name}`, change);
    } catch ({ message }) {
      expect(
        REASONS.some(([words, mark]) => words.test(message) && before.includes(mark)),
        `${message}\n${context}`,
      ).toBe(true);
      expect(read(cwd, name)).toBe(before);
      continue;
    }
    savedCount++;
    expect(launch(), context).toEqual(expected);
    if (extension === 'yaml') expect(others(read(cwd, name)), context).toEqual(others(before));
    for (const comment of before.match(/(?:#|;|\/\/) (?:top|why|end|none)/g) ?? [])
      expect(read(cwd, name), context).toContain(comment);
  }
  expect(savedCount).toBeGreaterThan(seeded(count).numRuns / 4);
});

const WORDS = ['export', 'exports', 'module', 'default', 'import', 'const', 'var', 'function', 'if', 'this', 'require'];
const WORDY_KEYS = [...WORDS.filter((key) => key !== 'module'), 'module.exports', 'db.export', 'db.exports'];
const wordyValue = fc.constantFrom(...WORDS, 'csv', 'module.exports', 'export default 1', 'exports.a = 1', undefined);
const wordyChanges = fc.dictionary(fc.constantFrom(...WORDY_KEYS), wordyValue, { minKeys: 1, maxKeys: 3 });
const valueAt = (tree, key) => key.split('.').reduce((table, name) => table?.[name], tree);

test.each([
  ['INI', 'default = start\n'],
  ['INI', '[db]\nexport = start\n'],
  ['YAML', 'default: start\n'],
  ['JSON', '{ "default": "start" }'],
])("%s in an rc file with JavaScript's words reads back through every reader: %j", async (_format, start) => {
  const cwd = project();
  const file = `${cwd}/.hackerrc`;
  const declared = Object.fromEntries(WORDY_KEYS.map((key) => [key, text]));
  const launcher = () => new Liftoff({ name: 'hacker', configName: false, settings: declared, stopAt: cwd });
  const pick = (tree) => Object.fromEntries(WORDY_KEYS.map((key) => [key, valueAt(tree, key)]));
  const emptying = [{ 'db.export': undefined }, { export: 'csv' }];
  for (const saves of [emptying, ...fc.sample(fc.array(wordyChanges, { minLength: 1, maxLength: 3 }), seeded(150))]) {
    write(cwd, { '.hackerrc': start });
    const expected = pick(launcher().buildEnvironment({ cwd }).settings);
    for (const change of saves) {
      const app = launcher();
      app.save(file, change);
      Object.assign(expected, change);
      expect(read(file)).not.toContain('This file is INI');
      const loaded = app.load(file);
      expect(pick(app.buildEnvironment({ cwd }).settings), read(file)).toEqual(expected);
      expect(pick(loaded), read(file)).toEqual(expected);
      expect((await app.searchConfig(cwd))?.config ?? {}, read(file)).toEqual(loaded);
    }
  }
});

test.each([
  ['a = 1\n', { a: 'exports.count++' }, { a: 'exports.count++' }],
  ['[team/web]\na = 1\n', { 'team/web': { a: undefined } }, { 'team/web': {} }],
])('INI that a reader would take for code or for a list is marked as INI: %j', async (text, change, value) => {
  const cwd = project({ '.hackerrc': text });
  const app = new Liftoff({ name: 'hacker' });
  app.save(`${cwd}/.hackerrc`, change);
  expect([app.load(`${cwd}/.hackerrc`), (await app.searchConfig(cwd)).config]).toEqual([value, value]);
});
