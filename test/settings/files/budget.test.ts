import { expect, test } from 'vitest';
import { printedBy, project, script } from '../../support/world';

const lines = (count, lineOf) => Array.from({ length: count }, (_, n) => lineOf(n)).join('\n');
const doubling = (first) => `V0=${first}\n${lines(40, (n) => `V${n + 1}=\${V${n}}\${V${n}}`)}\n`;
const aliases = (text, count) => `list: [&a "${text}", ${Array(count).fill('*a').join(', ')}]`;
const BIG = 'é€'.repeat(1e6);

function outcomeIn(files) {
  const bin = script(`
    const settings = { host: { type: 'string' }, list: { type: 'string', list: true }, pin: { type: 'string', secret: true } };
    new Liftoff({ name: 'hacker', dotenv: 'cascade', settings, sources: [{ folder: 'mounted' }] }).prepareAsync().then(
      ({ settings }) => console.log(JSON.stringify({ length: settings.host.length })),
      ({ code, path }) => console.log(JSON.stringify({ code, file: require('node:path').basename(path) })));`);
  return printedBy(['--max-old-space-size=256', bin], { cwd: project({ 'package.json': {}, big: BIG, ...files }) });
}

test.each([
  ['a file used 200 times', { '.hackerrc.yaml': `host: ${'${file:big}'.repeat(200)}` }],
  ['a file behind aliases', { '.hackerrc.yaml': aliases('${file:big}', 200) }],
  ['long text behind aliases', { '.hackerrc.yaml': aliases(BIG, 5000) }],
  ['the same in a folder source', { 'mounted/list.yaml': aliases(BIG, 5000).slice('list: '.length) }],
  ['a file of commas as a list', { '.hackerrc.yaml': 'list: ${file:big}', big: 'a,'.repeat(8e6) }],
  ['variables that double', { '.env': `${doubling('x')}HACKER_HOST=\${V40}` }],
  ['empty variables that double', { '.env': `${doubling('')}HACKER_HOST=\${V40}` }],
  ['a profile that doubles', { '.env': `${doubling('x')}HACKER_ENV=\${V40}` }],
  ['a chain of 5,000 variables', { '.env': `${lines(5000, (n) => `V${n}=\${V${n + 1}}`)}\nHACKER_HOST=\${V0}` }],
  ['"${" nested 201 deep', { '.hackerrc.yaml': `host: "${'${A:-'.repeat(201)}${'}'.repeat(201)}"` }],
])('%s is refused, with its file', (_, files) => {
  const file = Object.keys(files)[0].split('/').at(-1);
  expect(outcomeIn(files)).toEqual({ code: 'LIFTOFF_LIMIT', file });
});

test('the budget is that of the whole launch, and all of it fits a small heap', () => {
  const host = `host: ${'${file:big}'.repeat(15)}`;
  expect(outcomeIn({ '.hackerrc.yaml': host })).toEqual({ length: 30e6 });
  expect(outcomeIn({ '.hackerrc.yaml': `${host}\n${aliases(BIG, 2)}` }).code).toBe('LIFTOFF_LIMIT');
});
