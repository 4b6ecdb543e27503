import * as valibot from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { envIn, Liftoff, project, setEnv, thrownBy } from '../../support/world';

function fromVariable(declaration, text, cwd = project()) {
  setEnv({ HACKER_A: text });
  return envIn(cwd, { settings: { a: declaration } }).settings.a;
}
const list = (type) => ({ type, list: true });

test.each([
  [{ type: 'boolean' }, ' True', true],
  [{ type: 'boolean' }, 'yes', true],
  [{ type: 'boolean' }, '0', false],
  [{ type: 'number' }, ' 80 ', 80],
  [{ type: 'number' }, '-1.5e3', -1500],
  [{ type: 'number', choices: [1, 2] }, '2', 2],
  [{ type: 'string' }, '01234', '01234'],
  [{ type: 'string' }, '', ''],
  [{ type: 'regexp' }, '/^a/gi', /^a/gi],
  [{ type: 'regexp' }, 'a.b', /a.b/],
  [{ type: 'object' }, '{"b":[1]}', { b: [1] }],
  [{ type: 'function', choices: { max: Math.max } }, 'max', Math.max],
  [list('number'), '1, 2,', [1, 2]],
  [list('string'), '', []],
  [list('string'), '["a,b"]', ['a,b']],
  [list('regexp'), 'a{1,2},[12]', [/a{1,2}/, /[12]/]],
])('%j reads %j', (declaration, text, value) => {
  expect(fromVariable(declaration, text)).toEqual(value);
});

test.each([
  [{ type: 'boolean' }, 'perhaps', 'true or false, but is "perhaps"'],
  [{ type: 'number' }, '', 'a number, but is empty'],
  [{ type: 'number' }, '1,000', 'a number, but is "1,000"'],
  [{ type: 'number' }, '9007199254740993', 'a number'],
  [{ type: 'path' }, '', 'a path, but is empty'],
  [{ type: 'regexp' }, '(', 'a regular expression'],
  [{ type: 'object' }, '[]', 'an object'],
  [{ type: 'string', choices: ['x', 'y'] }, 'z', 'one of x, y, but is "z"'],
  [{ type: 'function', choices: { max: Math.max } }, 'toString', 'one of max'],
  [list('number'), '1,x,y', 'a list with each item a number, but has "x", "y"'],
  [list('string'), '["a"', 'a list, written as a,b or as JSON'],
])('%j refuses %j by name', (declaration, text, message) => {
  expect(() => fromVariable(declaration, text)).toThrow(`HACKER_A: a must be ${message}`);
});

test.each([
  ['.hackerrc.yaml', 'zip: 01234\nword: true\nversions: [1.10]'],
  ['.hackerrc.ini', 'zip = 01234\nword = true\nversions[] = 1.10'],
])('a string in %s stays as it was typed', (name, text) => {
  const settings = { zip: { type: 'string' }, word: { type: 'string' }, versions: list('string') };
  expect(envIn(project({ [name]: text }), { settings }).settings).toEqual({
    zip: '01234',
    word: 'true',
    versions: ['1.10'],
  });
});

test('a path or glob is relative to the file that set it, a default to the root, a variable to the user', () => {
  const root = project({
    '.hackerrc.json': { extends: './a (b)/c' },
    'a (b)/c.json': { p: 'out', g: ['*.{js,ts}', '!x'] },
    'sub/': '',
  });
  setEnv({ HACKER_V: 'here' });
  const settings = { p: { type: 'path' }, g: list('glob'), d: { type: 'path', default: 'dist' }, v: { type: 'path' } };
  expect(envIn(`${root}/sub`, { settings }).settings).toEqual({
    p: `${root}/a (b)/out`,
    g: [`${root}/a [(]b[)]/*.{js,ts}`, `!${root}/a [(]b[)]/x`],
    d: `${root}/dist`,
    v: `${root}/sub/here`,
  });
});

test.each([
  [
    'zod',
    z
      .string()
      .min(3)
      .transform((text) => text.length),
  ],
  [
    'valibot',
    valibot.pipe(
      valibot.string(),
      valibot.minLength(3),
      valibot.transform((text) => text.length),
    ),
  ],
])('a %s schema checks and changes the value', (_library, schema) => {
  expect(fromVariable({ type: 'string', schema }, 'four')).toBe(4);
  expect(() => fromVariable({ schema }, 'no')).toThrow(/^HACKER_A: a: .*3/);
});

test("a schema's complaint names the layer that gave that part", () => {
  const cwd = project({ '.hackerrc.yaml': 'a:\n  ok: 1\n  bad: x\n' });
  const declaration = { type: 'object', schema: z.object({ ok: z.number(), bad: z.number() }) };
  expect(() => fromVariable(declaration, '{"ok":2}', cwd)).toThrow(`${cwd}/.hackerrc.yaml:3:8: a.bad: `);
});

test('the schema option checks settings together, and an async one needs prepareAsync', async () => {
  const settings = { low: { type: 'number', default: 5 }, high: { type: 'number' } };
  const schema = z.looseObject({}).refine(async ({ low, high }) => low < high, { path: ['high'], message: 'too low' });
  const app = new Liftoff({ name: 'hacker', settings, schema });
  const options = { cwd: project(), flags: { high: 1 } };
  expect(thrownBy(() => app.buildEnvironment(options)).code).toBe('LIFTOFF_ASYNC_REQUIRED');
  await expect(app.prepareAsync(options)).rejects.toThrow('--high: high: too low');
});
