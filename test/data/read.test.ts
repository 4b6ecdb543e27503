import { expect, test } from 'vitest';
import { envIn, Liftoff, printedBy, project, script, thrownBy } from '../support/world';

const loadFile = (name, content) => new Liftoff({ name: 'hacker' }).load(`${project({ [name]: content })}/${name}`);
const expected = { name: 'café €', db: { host: 'a' } };
const json = '{\n  "name": "café €",\n  "db": { "host": "a" }\n}\n';
const yaml = '# why\nname: café €\ndb:\n  host: a\n';
const ini = '; why\nname = café €\n[db]\nhost = a\n';
const SAMPLES = [
  ['a.json', json],
  ['a.jsonc', '// why\n{ "name": "café €", /* and */ "db": { "host": "a", }, }'],
  ['a.json5', "{ name: 'café €',\n db: { host: 'a' } }"],
  ['a.yaml', yaml],
  ['A.YML', yaml],
  ['a.toml', 'name = "café €"\n[db]\nhost = "a"\n'],
  ['a.ini', ini],
  ['.jsonrc', json],
  ['.yamlrc', yaml],
  ['.inirc', ini],
];
const SAVINGS = {
  'UTF-8': (text) => text,
  'a byte-order mark': (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'unmarked UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'unmarked UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text.replace('€', '\x80'), 'latin1'),
};

test.each(SAMPLES)('%s reads the same however it is saved, and empty is {}', (name, text) => {
  for (const [how, save] of Object.entries(SAVINGS)) expect(loadFile(name, save(text)), how).toEqual(expected);
  expect(loadFile(name, ' \n')).toEqual({});
});

test.each([
  ['a.json', '{\n  "a": 1\n  "b": 2\n}', '3:3', '"b": 2'],
  ['a.json5', '{\n  a: ?\n}', '2:6', 'a: ?'],
  ['a.yaml', 'a:\n\tb: 1\n', '2:1', 'b: 1'],
  ['a.yaml', 'a: 1\n---\nb: 2\n', '2:1', '---'],
  ['a.yaml', 'a:\n\u00A0\u00A0b: 1\n', '2:1', 'b: 1'],
  ['a.toml', 'a = 1\nb = ?\n', '2:5', 'b = ?'],
  ['a.ini', 'a = 1\n[db\n', '2:1', '[db'],
  ['.arc', 'just some words', '1:1', 'just some words'],
])('a syntax error in %s gives the position and the line', (name, text, position, line) => {
  const { code, message } = thrownBy(() => loadFile(name, text));
  expect(code).toBe('LIFTOFF_SYNTAX');
  expect(message).toContain(`${name}:${position}: `);
  expect(message.split('\n').at(-1)).toContain(line);
});

test('what YAML has in brackets or quotes may go on at the left margin', () => {
  expect(loadFile('a.yaml', 'a: [\n  1,\n  2\n]\nb:\n  c: {\n    d: 1\n  }\ne: |\n  ]\n')).toEqual({
    a: [1, 2],
    b: { c: { d: 1 } },
    e: ']\n',
  });
  expect(loadFile('a.yaml', 'a: [\n"x",\ny\n]\nb:\n  c: "one\ntwo"')).toEqual({ a: ['x', 'y'], b: { c: 'one two' } });
  expect(thrownBy(() => loadFile('a.yaml', 'a: [1,\nb: 2\nc: 3')).message).toMatch(/a.yaml:2:1: .*close the bracket/);
});

test.each([
  ['exportDir: "out"', { exportDir: 'out' }],
  ['mode: exports', { mode: 'exports' }],
  ['exports = all', { exports: 'all' }],
  ['template: |\n  module.exports = {}\n', { template: 'module.exports = {}\n' }],
  ['{ "text": "export default 1" }', { text: 'export default 1' }],
  ['{ "url": "a //b", n: 1 }', { url: 'a //b', n: 1 }],
  ['footer: module.exports = exports.default', { footer: 'module.exports = exports.default' }],
  ['hook: require(exports)', { hook: 'require(exports)' }],
  ['export default: true', { 'export default': true }],
  ['exports[] = a', { exports: ['a'] }],
  ['type = module\nexport = csv', { type: 'module', export: 'csv' }],
  ['type = module\nbuild.exports = all', { type: 'module', 'build.exports': 'all' }],
  ['m = module; m.exports = { a: 1 };', { a: 1 }],
  ['e = exports\ne.a = 1', { a: 1 }],
  ['all = Object.assign(exports, { a: 1 })', { a: 1 }],
  ['type = module\ndebugger', { type: 'module', debugger: true }],
  ['const m = module;\nm["exports"] = { a: 1 };', { a: 1 }],
  ['const a = 1;\nthis.a = a; // The only export.', { a: 1 }],
  ['a = 1;\ntry { Object.assign(exports, { a }); } finally {}', { a: 1 }],
  ['module.exports = { a: 1 };', { a: 1 }],
  ['const m = module; m.exports = { a: 1 };', { a: 1 }],
  ['!function (e) { e.a = 1; }(typeof exports === "object" ? exports : this)', { a: 1 }],
  ['const a = 01;\nif (a) {\n  module.exports = { a };\n}', { a: 1 }],
  ['if (true) module["exports"].a = 1;', { a: 1 }],
  ['Object.assign(exports, { a: 1 });', { a: 1 }],
  ['const a = 1; export { a };', { a: 1 }],
])('%j in a file of no known kind is run only if it exports something', (text, value) => {
  expect(loadFile('.hackerrc.production', text)).toEqual(value);
});

test.each([
  ['start', (list) => `module.exports = { a: ${list}.length };`],
  ['end', (list) => `const list = ${list};\nmodule.exports = { a: list.length };`],
])('a long script of no known kind may export at its %s', (_, sourceWith) => {
  const list = JSON.stringify(Array(1000).fill('x'.repeat(600)));
  expect(loadFile('.hackerrc.production', sourceWith(list))).toEqual({ a: 1000 });
});

test.each([
  ['- --max=0\n', ['--max=0']],
  ['"@team/config"\n', '@team/config'],
])('an rc file may hold a list or a quoted string: %j', (text, value) => {
  expect(loadFile('.arc', text)).toEqual(value);
});

test('INI keeps a # or ; that is part of a value', () => {
  expect(loadFile('a.ini', 'color = #fff\nurl = a;b#c ; why\n')).toEqual({ color: '#fff', url: 'a;b#c' });
});

test('mixed encodings are refused, not misread', () => {
  const bytes = Buffer.concat([Buffer.from('a: é\nb: '), Buffer.from([0xe9])]);
  expect(thrownBy(() => loadFile('a.yaml', bytes))).toMatchObject({ code: 'LIFTOFF_ENCODING', line: 2 });
});

test('another code page is refused, not misread', () => {
  const cyrillic = Buffer.from('a: \xcf\xf0\xe8\xe2\xe5\xf2', 'latin1');
  expect(thrownBy(() => loadFile('a.yaml', cyrillic))).toMatchObject({ code: 'LIFTOFF_ENCODING', column: 4 });
});

test('an rc file is found without an extension', () => {
  const cwd = project({ '.hackerrc': 'a: 1' });
  expect(
    envIn(cwd, { extensions: Liftoff.extensions, configFiles: [{ name: '.hackerrc', path: '.' }] }).config,
  ).toEqual([{ a: 1 }]);
});

const bomb = Array.from({ length: 12 }, (_, n) => `a${n}: &a${n} [${Array(9).fill(n ? `*a${n - 1}` : 'x')}]`).join(
  '\n',
);

test.each([
  ['big.json', () => `"${'x'.repeat(17 * 2 ** 20)}"`],
  ['deep.json', () => '['.repeat(8e6)],
  ['deep.json5', () => '['.repeat(8e6)],
  ['deep.yaml', () => '['.repeat(8e6)],
  ['deep.toml', () => `a = ${'['.repeat(8e6)}`],
  ['dotted.toml', () => `${'a.'.repeat(4e6)}a = 1`],
  ['dotted.ini', () => `[${'a.'.repeat(4e6)}a]`],
  ['aliases.yaml', () => bomb],
  ['circular.yaml', () => 'a: &a\n  b: *a'],
])('%s is over a limit, and is refused within a 256 MB heap', (name, content) => {
  const bin = script(
    `new Liftoff({ name: 'a' }).loadAsync('${name}').catch(({ code }) => console.log(JSON.stringify(code)));`,
  );
  expect(printedBy(['--max-old-space-size=256', bin], { cwd: project({ [name]: content() }) })).toBe('LIFTOFF_LIMIT');
});

test('200 levels are allowed and 201 are not', () => {
  const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
  expect(JSON.stringify(loadFile('a.yaml', nested(200)))).toBe(nested(200));
  expect(thrownBy(() => loadFile('a.yaml', nested(201))).code).toBe('LIFTOFF_LIMIT');
});
