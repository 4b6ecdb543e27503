import fc from 'fast-check';
import { CORE_SCHEMA, load } from 'js-yaml';
import { expect, test } from 'vitest';
import { parsePlainYaml } from '../../../src/data/formats/plain-yaml';
import { seeded } from '../../support/world';

const ORDINARY = ['word', 'db.test', '80', '1.5', 'true', './src/*.js', '"a: #b"', '\'it "is"\'', 'http://h:80/a', ''];
const ODD = [
  '010',
  '1e3',
  '1e-7',
  '0x1F',
  '1_0',
  '.5',
  '.inf',
  '.NaN',
  'True',
  'NULL',
  'a:',
  '_',
  '""',
  "'a''b'",
  '"\\n"',
  'a#b',
  '1.10',
  '-',
  '9007199254740993',
  '...',
];
const often = (usual, rare) => fc.oneof({ weight: 12, arbitrary: usual }, { weight: 1, arbitrary: rare });

const noise = fc.string({ unit: fc.constantFrom(...'a1.:#"\' -*/@_\t'), maxLength: 5 });
const value = often(fc.constantFrom(...ORDINARY), fc.oneof(fc.constantFrom(...ODD), noise));
const key = often(fc.stringMatching(/^[a-z]{3}$/), fc.constantFrom('a', 'a', 'Null', 'true', 'toString', 'a.b', 'a-'));
const ending = often(fc.constantFrom('', '', ' ', ' # why', '\n', '\n# why', '\n   # why'), noise);
const { block } = fc.letrec((tie) => ({
  list: fc.array(
    fc.tuple(value, ending).map(([item, end]) => `- ${item}${end}`),
    { minLength: 1, maxLength: 2 },
  ),
  entry: fc.oneof(
    { maxDepth: 3 },
    fc.tuple(key, value, ending).map(([name, item, end]) => [`${name}: ${item}${end}`]),
    fc
      .tuple(key, ending, fc.oneof(tie('list'), tie('block')), fc.infiniteStream(often(fc.constant(2), fc.nat(4))))
      .map(([name, end, lines, indents]) => [
        `${name}:${end}`,
        ...lines.map((line) => ' '.repeat(indents.next().value) + line),
      ]),
  ),
  block: fc.array(tie('entry'), { minLength: 1, maxLength: 3 }).map((entries) => entries.flat()),
}));

test('whatever the shortcut reads, js-yaml reads the same', () => {
  const texts = fc.sample(block, seeded(20_000)).map((lines) => lines.join('\n'));
  const read = texts.filter((text) => parsePlainYaml(text));
  expect(read.length).toBeGreaterThan(texts.length / 4);
  for (const text of read)
    expect(JSON.stringify(parsePlainYaml(text)), text).toBe(JSON.stringify(load(text, { schema: CORE_SCHEMA })));
});
