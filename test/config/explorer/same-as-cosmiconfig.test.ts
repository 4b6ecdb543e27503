// Generated trees, options and calls, put through our explorers and cosmiconfig's.
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IS_STRESS, Liftoff, printedBy, project, ROOT, script, seeded, write } from '../../support/world';

const FOLDERS = ['.', 'home', 'home/a', 'home/a/b', 'other'];
const OWN_PLACES = ['package.yaml', 'etc/hacker.yml', 'hacker.conf', '../up.json'];
const NAMES = [...Liftoff.getDefaultSearchPlaces('hacker'), ...OWN_PLACES.slice(0, 3), 'up.json']
  // cosmiconfig 9 takes a second to load TypeScript.
  .filter((name) => !name.endsWith('.ts'));
const PLACES = [
  ...FOLDERS.flatMap((folder) => NAMES.map((name) => `${folder}/${name}`)),
  ...['config', 'config.json', 'config.js', 'config.mjs'].map((name) => `home/.config/hacker/${name}`),
];

const optional = (model) => fc.record(model, { requiredKeys: [] });
const key = fc.constantFrom('a', 'b', 'c');
const { table } = fc.letrec((tie) => ({
  table: fc.dictionary(key, tie('value'), { noNullPrototype: true }),
  value: fc.oneof({ maxDepth: 2 }, fc.nat(9), fc.constant(null), fc.array(fc.nat(9), { maxLength: 2 }), tie('table')),
}));
const importing = fc.record({
  table,
  bases: fc.subarray(['base.json', 'deep/base.yml', 'gone.json'], { maxLength: 2 }),
});
const content = fc.oneof(
  { arbitrary: table.map((value) => ({ value })), weight: 3 },
  importing,
  fc.constantFrom(...[null, false, 'team-config', [1]].map((value) => ({ value }))),
  fc.constantFrom('blank', 'blank', 'folder', 'broken', 'without key'),
);

function textOf(name, given, base) {
  if (given === 'blank' && !name.endsWith('package.json')) return '\n';
  if (given === 'broken' && !name.endsWith('package.json')) return '{ "a": [ }';
  const imports = given.bases?.map((each) => path.join(base, each));
  const value = imports ? { $import: imports.length === 1 ? imports[0] : imports, ...given.table } : given.value;
  const isPackage = path.parse(name).name === 'package';
  const json = JSON.stringify((isPackage ? { hacker: value, tools: { hacker: value, 'x.y': 1 } } : value) ?? null);
  if (/\.c?js$/.test(name)) return `module.exports = ${json};`;
  return name.endsWith('.mjs') ? `export default ${json};` : json;
}

const world = fc.record({
  files: fc.uniqueArray(fc.tuple(fc.constantFrom(...PLACES), content), {
    selector: ([name]) => name,
    maxLength: 24,
    size: 'max',
  }),
  bases: fc.tuple(table, table),
  meta: fc.option(
    optional({
      hacker: table,
      cosmiconfig: optional({
        searchPlaces: fc.subarray(['etc/{name}.yml', 'up.json']),
        mergeSearchPlaces: fc.boolean(),
        mergeImportArrays: fc.boolean(),
      }),
    }),
    { freq: 2 },
  ),
  reach: fc.oneof(
    optional({ searchStrategy: fc.constantFrom('none', 'project', 'global', 'global') }),
    fc.record({ stopDir: fc.constantFrom(...FOLDERS) }),
  ),
  options: optional({
    searchPlaces: fc.shuffledSubarray([...OWN_PLACES, 'package.json', '.hackerrc', 'hacker.config.js']),
    packageProp: fc.constantFrom('tools.hacker', ['tools', 'x.y'], 'none'),
    ignoreEmptySearchPlaces: fc.boolean(),
    mergeImportArrays: fc.boolean(),
    cache: fc.boolean(),
    transform: fc.constant(true),
  }),
  starts: fc.array(fc.constantFrom(...FOLDERS.flatMap((folder) => [folder, `${folder}/x.js`])), { minLength: 4 }),
});

function built(base, { files, bases, meta, ...rest }) {
  const entries = files.map(([name, given]) => {
    // Node cannot load a script below a folder that is called package.json.
    const isFolder = given === 'folder' && !name.endsWith('package.json');
    return isFolder ? [`${name}/`, ''] : [name, textOf(name, given, base)];
  });
  write(base, {
    ...Object.fromEntries([...FOLDERS.map((folder) => [`${folder}/x.js`, '']), ...entries]),
    'base.json': bases[0],
    'deep/base.yml': { $import: '../base.json', ...bases[1] },
    ...(meta && { '.config/config.json': meta }),
  });
  return { base, loads: files.slice(0, 3).map(([name]) => name), ...rest };
}

const EXPLORE = `
  const [, , library, factory, list] = process.argv;
  (async () => {
    const answers = [];
    for (const { base, reach, options, starts, loads } of require(list)) {
      process.chdir(base);
      process.env.HOME = base + '/home';
      process.env.XDG_CONFIG_HOME = base + '/home/.config';
      const transformed = [];
      const transform = (found) => (transformed.push(found?.filepath), found && { ...found, isTransformed: true });
      const explorer = require(library)[factory]('hacker', {
        ...reach,
        ...options,
        ...(options.transform && { transform }),
        loaders: { '.conf': (file, text) => (text.includes('null') ? null : { file, text }) },
      });
      const tried = async (call) => { try { return await call(); } catch ({ filepath, code }) { return { failed: code === 'ENOENT' || code === 'EISDIR' ? code : filepath }; } };
      const results = [];
      for (const start of starts) results.push(await tried(() => explorer.search(start)));
      for (const file of loads) if (factory === 'cosmiconfig' || !file.endsWith('.mjs')) results.push(await tried(() => explorer.load(file)));
      answers.push({ results, transformed });
    }
    console.log(JSON.stringify(answers));
  })();`;

const JUDGES = process.features.typescript ? ['cosmiconfig', 'cosmiconfig10'] : ['cosmiconfig'];

test.each(['cosmiconfig', 'cosmiconfigSync'])('%s gives the same answers, and transforms as often', (factory) => {
  const root = project();
  const worlds = fc.sample(world, seeded(150)).map((each, index) => built(path.join(root, String(index)), each));
  write(root, { 'worlds.json': worlds });
  const bin = script(EXPLORE);
  const answersOf = (library) => printedBy([bin, library, factory, path.join(root, 'worlds.json')]);
  const ours = answersOf(ROOT);
  for (const judge of JUDGES) expect(ours).toEqual(answersOf(path.join(ROOT, 'node_modules', judge)));
  const results = ours.flatMap((answer) => answer.results);
  expect(new Set(results.map((found) => found?.filepath && path.basename(found.filepath))).size).toBeGreaterThan(
    IS_STRESS ? 20 : 10,
  );
  expect(results.some((found) => found?.isEmpty) && results.some((found) => found?.failed)).toBe(true);
});

test('the default places are the same lists', async () => {
  const theirs = await import('cosmiconfig');
  for (const name of ['getDefaultSearchPlaces', 'getDefaultSearchPlacesSync']) {
    expect(Liftoff[name]('hacker')).toEqual(theirs[name]('hacker'));
  }
  for (const name of ['globalConfigSearchPlaces', 'globalConfigSearchPlacesSync']) {
    expect(Liftoff[name]).toEqual(theirs[name]);
  }
});
