// Each kind of config through each way of loading it. CI also runs this on the oldest releases that `engines` allows.
import { expect, test } from 'vitest';
import { printedBy, project, script } from './support/world';

const PACKAGES = {
  'node_modules/modern/package.json': { type: 'module', exports: './index.js' },
  'node_modules/modern/index.js': "export { one } from './one.js';",
  'node_modules/modern/one.js': 'export const one = 1;',
  'node_modules/classic/index.js': 'exports.two = 2;',
};
const IMPORTS = "import { one } from 'modern';\nimport { two } from 'classic';\n";
const MODULE = `${IMPORTS}export default { port: one + two };`;
const TYPED = `${IMPORTS}enum Base { None }\nexport default { port: (Base.None + one + two) as number };`;
const COMMONJS = "module.exports = { port: require('modern').one + require('classic').two };";

/** The type of the package, the config's extension, and its text. */
const AT_ONCE = [
  ['commonjs', '.js', COMMONJS],
  ['module', '.js', MODULE],
  [undefined, '.js', MODULE],
  [undefined, '.cjs', COMMONJS],
  [undefined, '.mjs', MODULE],
  [undefined, '.mjs', 'export default { port: 3 };'],
  [undefined, '.ts', TYPED],
  ['module', '.ts', TYPED],
  [undefined, '.mts', TYPED],
  [undefined, '.cts', COMMONJS],
  [undefined, '.yaml', 'port: 3'],
];
const AWAITING = [
  [undefined, '.mjs', `await 0;\n${MODULE}`],
  [undefined, '.ts', `await 0;\n${TYPED}`],
  ['module', '.ts', `await 0;\n${TYPED}`],
];

const LAUNCH = 'await new Promise((done) => app.prepare({ configPath: file }, (env) => app.execute(env, done)))';
const WAYS = {
  require: [`(${LAUNCH}, require(file))`, AT_ONCE],
  load: ['app.load(file)', AT_ONCE],
  cosmiconfigSync: ["Liftoff.cosmiconfigSync('hacker').load(file).config", AT_ONCE],
  import: [`(${LAUNCH}, await import(require('node:url').pathToFileURL(file)))`, [...AT_ONCE, ...AWAITING]],
  loadAsync: ['await app.loadAsync(file)', [...AT_ONCE, ...AWAITING]],
  cosmiconfig: ["(await Liftoff.cosmiconfig('hacker').load(file)).config", [...AT_ONCE, ...AWAITING]],
};

test.each(Object.keys(WAYS))('%s loads each kind of config', (way) => {
  const [expression, kinds] = WAYS[way];
  const bin =
    script(`const app = new Liftoff({ name: 'hacker', extensions: Liftoff.extensions }), file = process.argv[2];
    (async () => {
      const value = ${expression};
      console.log((value.default ?? value).port);
    })();`);
  // A process each, since what Node has linked for one config would hide a fault with the next.
  for (const [type, extension, text] of kinds) {
    const cwd = project({ ...PACKAGES, 'package.json': { type }, [`c${extension}`]: text });
    expect(printedBy([bin, `${cwd}/c${extension}`], { cwd }), `${type} ${extension}\n${text}`).toBe(3);
  }
});
