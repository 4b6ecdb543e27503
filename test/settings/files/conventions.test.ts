import { expect, test } from 'vitest';
import { envIn, Liftoff, printedBy, project, script, setEnv, thrownBy, warningsIn } from '../../support/world';

const settings = { port: { type: 'number', default: 1 }, text: { type: 'string' }, folder: { type: 'path' } };
const messagesIn = (files) => warningsIn(project(files), { settings }).map(({ message }) => message);

test.each([
  ['hacker.config.cjs', 'const config = { port: 2 };', 'exports nothing'],
  ['hacker.config.cjs', 'exports = { port: 2 };', 'exports nothing'],
  ['hacker.config.mjs', 'const config = { port: 2 };', 'exports nothing'],
  ['hacker.config.cjs', 'module.exports = () => { port: 2 };', 'returns nothing'],
])('%s with %j gets a warning', (name, source, problem) => {
  expect(messagesIn({ [name]: source })).toEqual([expect.stringMatching(`${name}: .*${problem}.*export default`)]);
});

test.each([
  ['hacker.config.cjs', 'module.exports = {};'],
  ['hacker.config.cts', 'export = {};'],
  ['hacker.config.mjs', 'export default {};'],
  ['.hackerrc', ''],
])('%s with %j gets none', (name, source) => {
  expect(messagesIn({ [name]: source })).toEqual([]);
});

test.each(['{\n  port: 2,\n}', '# why\n{ "port": 2 }', "{ 'port': 2 } # why"])(
  'an rc file may be flow YAML: %j',
  (text) => {
    expect(envIn(project({ '.hackerrc': text }), { settings }).settings.port).toBe(2);
  },
);

test.each([
  ['export default { port: 2 };', 'looks like JavaScript'],
  ['{\n  "port": 2\n  "text": "a"\n}', '.hackerrc:3:3: comma expected'],
  ['{\n  // why\n  port: 2\n}', 'double quotes'],
])('an rc file with %j is refused for its true reason', (text, reason) => {
  expect(thrownBy(() => envIn(project({ '.hackerrc': text }), { settings })).message).toContain(reason);
});

test('$env as a list is told what it must be', () => {
  expect(messagesIn({ '.hackerrc.yaml': '$env:\n  - ci: 1' })).toEqual([
    expect.stringContaining('a key for each profile'),
  ]);
});

test('in unquoted INI, an escaped # or ; is that character', () => {
  const file = `${project({ 'a.ini': 'a = x\\#y \\;z ; why\nb = "x\\#"\nc.d = null' })}/a.ini`;
  expect(new Liftoff({ name: 'a' }).load(file)).toEqual({ a: 'x#y ;z', b: 'x\\#', 'c.d': null });
});

test('INI text that can be read two ways gets a warning with both spellings, which both read as they say', () => {
  const [message, ...others] = messagesIn({ '.hackerrc.ini': 'text = "Q:\\nanswer"\nfolder = "C:\\temp"' });
  const spellings = /write ('.*'); .* write (".*")/.exec(message).slice(1);
  const readings = spellings.map(
    (each) => envIn(project({ '.hackerrc.ini': `text = ${each}` }), { settings }).settings.text,
  );
  expect([readings, others]).toEqual([['Q:\\nanswer', 'Q:\nanswer'], []]);
  expect(spellings.flatMap((each) => messagesIn({ '.hackerrc.ini': `text = ${each}` }))).toEqual([]);
});

test('the first folder of XDG_CONFIG_DIRS that has a file is the system layer', () => {
  const system = project({ 'b/hacker/config.json': { port: 2 }, 'c/hacker/config.json': { port: 3 } });
  setEnv({ XDG_CONFIG_DIRS: `c:${system}/a:${system}/b:${system}/c` });
  expect(envIn(project(), { settings }).settings.port).toBe(2);
});

test("a secret's variable and its _FILE may both be set only if they agree", () => {
  const cwd = project({ key: 'sesame\n' });
  const token = () => envIn(cwd, { settings: { token: { type: 'string', secret: true } } }).settings.token;
  setEnv({ HACKER_TOKEN: 'sesame', HACKER_TOKEN_FILE: 'key' });
  expect(token()).toBe('sesame');
  setEnv({ HACKER_TOKEN: 'other' });
  expect(token).toThrow('HACKER_TOKEN and HACKER_TOKEN_FILE, which differ');
});

test.each([
  ['json', '{ "port": 9007199254740992, "text": "9007199254740993" } // 9007199254740993'],
  ['yaml', 'port: 9007199254740992\ntext: 9007199254740993'],
])('in %s, an exact number is not refused for its neighbour elsewhere', (extension, text) => {
  expect(envIn(project({ [`.hackerrc.${extension}`]: text }), { settings }).settings.port).toBe(2 ** 53);
});

test("a package's scope ends at node_modules", () => {
  const cwd = project({
    'package.json': { type: 'module' },
    'node_modules/made/index.js': 'module.exports = Object.fromEntries([["size", 1]]);',
    'a.ts': "export { size as default } from 'made';",
  });
  expect(printedBy([script("console.log(new Liftoff({ name: 'a' }).load('a.ts'));")], { cwd })).toBe(1);
});

test('an env and its errors stay good after the tool empties require.cache, and loads the package anew', () => {
  const bin = script(`
    const options = { name: 'hacker', settings: ${JSON.stringify(settings)} };
    const app = new Liftoff(options);
    const env = app.buildEnvironment();
    for (const file of Object.keys(require.cache)) delete require.cache[file];
    const Again = require('liftoff-ts');
    const again = new Again(options);
    const isOwn = (Class) => (error) => error instanceof Class.LiftoffError;
    Promise.all([
      again.settingsFor(again.buildEnvironment(), 'bad/a.js').catch(isOwn(Again)),
      app.settingsFor(env, 'bad/a.js').catch(isOwn(Liftoff)),
      app.settingsFor(env, 'a.js').then(({ settings }) => settings.port),
    ]).then((all) => console.log(JSON.stringify(all)));`);
  const cwd = project({ '.hackerrc.json': { port: 2 }, 'bad/.hackerrc.json': '{' });
  expect(printedBy([bin], { cwd })).toEqual([true, true, 2]);
});
