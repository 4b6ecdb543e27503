import Ajv from 'ajv';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Liftoff, project, seeded } from '../../support/world';

const settings = {
  port: { type: 'number', default: 80, description: 'Port' },
  level: { type: 'string', choices: ['quiet', 'loud'] },
  tags: { type: 'path', list: true },
  'db.pool.size': { type: 'number', choices: [1, 2] },
  'db.on': { type: 'boolean' },
  labels: { type: 'object' },
  style: { type: 'function', choices: { plain: String } },
  plugins: { type: 'any' },
  force: { type: 'boolean', file: false },
};
const app = new Liftoff({ name: 'hacker', settings });
const validate = new Ajv().compile(JSON.parse(JSON.stringify(app.jsonSchema())));

const word = fc.stringMatching(/^[a-z]{1,5}$/);
const VALUES = {
  port: fc.oneof(fc.integer(), fc.constant('${PORT:-80}')),
  level: fc.constantFrom('quiet', 'loud', '${LEVEL:-loud}'),
  tags: fc.oneof(word, fc.array(word)),
  'db.pool.size': fc.constantFrom(1, 2),
  'db.on': fc.boolean(),
  labels: fc.dictionary(word, fc.nat()),
  'labels.team': word,
  style: fc.constant('plain'),
  plugins: fc.jsonValue({ maxDepth: 2 }),
};
const entry = fc
  .constantFrom(...Object.keys(VALUES))
  .chain((key) => fc.tuple(fc.constant(key), fc.option(VALUES[key])));
const mistake = fc.constantFrom(
  ['prot', 1],
  ['db.pool.sise', 1],
  ['db.of', true],
  ['level', 'lound'],
  ['db.pool.size', 3],
  ['style', 'fancy'],
  ['force', true],
  ['db', 1],
);
const placed = (entries) =>
  fc.record({ entry: entries, cuts: fc.array(fc.boolean(), { minLength: 2, maxLength: 2 }), profile: fc.boolean() });

/** Each key is nested at some of its dots, and written whole at the others. */
function fileOf(items) {
  const file = { extends: './base.json', $schema: './schema.json' };
  for (const {
    entry: [key, value],
    cuts,
    profile,
  } of items) {
    const steps = key
      .split('.')
      .reduce(
        (all, step, index) => (index > 0 && !cuts[index - 1] ? all.with(-1, `${all.at(-1)}.${step}`) : [...all, step]),
        [],
      );
    const keys = profile ? ['$env', 'ci', ...steps] : steps;
    const parent = keys.slice(0, -1).reduce((table, step) => (table[step] ??= {}), file);
    parent[keys.at(-1)] = value;
  }
  return JSON.parse(JSON.stringify(file));
}

function isAccepted(file) {
  const cwd = project({ '.hackerrc.json': file, 'base.json': {} });
  let hasWarned = false;
  try {
    new Liftoff({ name: 'hacker', settings })
      .on('warning', () => (hasWarned = true))
      .buildEnvironment({ cwd, variables: { HOME: cwd, HACKER_ENV: 'ci' } });
  } catch (error) {
    if (error.code !== 'LIFTOFF_INVALID_SETTINGS') throw error;
    return false;
  }
  return !hasWarned;
}

test('ajv accepts the well-typed files that a launch accepts', () => {
  fc.assert(
    fc.property(fc.array(placed(entry), { maxLength: 6 }), (items) => {
      const file = fileOf(items);
      expect([isAccepted(file), validate(file)], JSON.stringify(validate.errors)).toEqual([true, true]);
    }),
    seeded(300),
  );
});

test('ajv refuses a misspelt key or a bad choice, as a launch does', () => {
  fc.assert(
    fc.property(fc.array(placed(entry), { maxLength: 4 }), placed(mistake), (items, wrong) => {
      const file = fileOf([...items, wrong]);
      expect([isAccepted(file), validate(file)]).toEqual([false, false]);
    }),
    seeded(300),
  );
});

test("a secret's default stays out of the schema", () => {
  const schema = new Liftoff({
    name: 'a',
    settings: { token: { type: 'string', secret: true, default: 'sesame' } },
  }).jsonSchema();
  expect(JSON.stringify(schema)).not.toContain('sesame');
});
