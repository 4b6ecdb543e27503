// Each scenario is a project and some contenders. The first contender is ours, and the others are compared with it.
// A contender's `target` is the least that its time over ours may be. A scenario's `limits` bound other figures.
import { importFileScenarios } from './import-file.mjs';
import { longLifeScenarios } from './long-life.mjs';
import { typeScriptScenarios } from './typescript.mjs';

// cosmiconfig 10 does not run on Node 20.
const COSMICONFIG = `require(parseInt(process.versions.node) >= 22 ? 'cosmiconfig10' : 'cosmiconfig')`;

const localTool = (name) => ({
  'package.json': '{ "name": "site" }',
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, version: '1.0.0', main: 'index.js' }),
  [`node_modules/${name}/index.js`]: '',
});
const plain = { ...localTool('hacker'), 'hackerfile.js': '' };

const launch = (options, result = 'env.configPath') => `
  const app = new Liftoff(${options});
  app.prepare({}, (env) => app.execute(env, (env) => done(${result})));`;
const ours = (body, more) => ({ label: 'liftoff-ts', body: `const Liftoff = require('liftoff-ts');${body}`, ...more });
const liftoff = (body, more) => ({ label: 'liftoff', body: `const Liftoff = require('liftoff5');${body}`, ...more });
const both = (body, more) => [ours(body, more), liftoff(body, more)];

const byName = launch(`{ name: 'hacker' }`);
const lilconfig = {
  label: 'lilconfig',
  body: `done(require('lilconfig').lilconfigSync('hacker', { searchPlaces: ['hackerfile.js', 'hackerfile.json'] }).search().filepath);`,
};
const cosmiconfig = (name) => ({
  label: 'cosmiconfig',
  body: `done(${COSMICONFIG}.cosmiconfigSync('hacker', { searchStrategy: 'global', searchPlaces: ['${name}'] }).search().config);`,
});

const gulpsOwnModules = `const { jsVariants } = require('interpret'); const v8flags = require('v8flags');`;
const gulpShape = launch(`{ name: 'gulp', extensions: jsVariants, v8flags, configFiles: [
  { name: '.gulp', path: '.', extensions: jsVariants, findUp: true }, { name: '.gulp', path: '~', extensions: jsVariants }] }`);
const yaml = 'port: 8080\nhosts:\n  - a.test\n  - b.test\n';

const declaration = `{ name: 'hacker', settings: {
  port: { type: 'number', default: 3000 }, outDir: { type: 'path', default: 'dist' },
  'db.host': { type: 'string', default: 'localhost' }, verbose: { type: 'boolean', default: false } } }`;
const defaults = `{ port: 3000, outDir: 'dist', db: { host: 'localhost' }, verbose: false }`;
const summary = (settings) => `[${settings}.port, ${settings}.db.host, ${settings}.verbose].join()`;
const layered = {
  files: { ...plain, 'hacker.config.yaml': 'port: 8080\ndb:\n  host: db.test\n' },
  homeFiles: { '.config/hacker/config.json': '{ "verbose": true, "port": 1 }' },
  env: { HACKER_PORT: '9090' },
  expected: '9090,db.test,true',
};
// The libraries are told where the home file is, and take the variable by hand.
const homeFile = `process.env.HOME + '/.config/hacker/config.json'`;
const layeredRivals = [
  {
    label: 'cosmiconfig',
    body: `const explorer = ${COSMICONFIG}.cosmiconfigSync('hacker', { searchStrategy: 'global', searchPlaces: ['hacker.config.yaml'] });
      const settings = { ...${defaults}, ...explorer.load(${homeFile}).config, ...explorer.search().config, port: Number(process.env.HACKER_PORT) };
      done(${summary('settings')});`,
    target: 1,
  },
  {
    label: 'c12',
    isModule: true,
    body: `const { loadConfig } = await import('c12');
      const { config } = await loadConfig({ cwd: process.env.PROJECT, name: 'hacker', defaults: ${defaults},
        overrides: { port: Number(process.env.HACKER_PORT), extends: ${homeFile} } });
      done(${summary('config')});`,
  },
];

// 50 packages of 10 folders each, and every other package has settings of its own.
const range = (length) => Array.from({ length }, (_, index) => index);
const monorepo = Object.fromEntries(
  range(50).flatMap((pack) => [
    [`packages/${pack}/package.json`, '{}'],
    ...(pack % 2 ? [[`packages/${pack}/.hackerrc.json`, '{ "port": 2 }']] : []),
    ...range(200).map((file) => [`packages/${pack}/src/${file % 10}/${file}.js`, '']),
  ]),
);
const tenThousandFiles = `const files = Array.from({ length: 10000 }, (_, n) =>
  \`\${process.cwd()}/packages/\${Math.floor(n / 200)}/src/\${n % 10}/\${n % 200}.js\`);`;

/** `loop` is given `search`. */
const searchers = (loop, target, setup) => {
  const explorerOf = (library) => `const { search } = ${library}.cosmiconfig('hacker', { searchStrategy: 'global' });`;
  return [
    ours(explorerOf('Liftoff') + loop, { setup }),
    { label: 'cosmiconfig', setup, body: explorerOf(COSMICONFIG) + loop, target },
    ours(`const app = new Liftoff({ name: 'hacker' }); const search = (from) => app.searchConfig(from); ${loop}`, {
      label: 'searchConfig',
      setup,
    }),
  ];
};
const searchOnce = 'search().then(({ config }) => done(config.port));';
const searchForEach = `(async () => {
  let sum = 0;
  for (const file of files) sum += (await search(file)).config.port;
  done(sum);
})();`;

export const scenarios = [
  {
    name: '{ name }',
    // Not empty, which lilconfig would pass over.
    files: { ...plain, 'hackerfile.js': 'module.exports = {};' },
    expected: 'hackerfile.js',
    contenders: [
      ours(byName),
      liftoff(byName, { target: 7 }),
      lilconfig,
      { label: 'empty script', body: `done('hackerfile.js');`, isBaseline: true },
    ],
  },
  {
    name: "gulp's shape",
    files: { ...localTool('gulp'), 'gulpfile.js': '' },
    expected: 'gulpfile.js',
    contenders: [ours(gulpShape, { setup: gulpsOwnModules }), liftoff(gulpShape, { setup: gulpsOwnModules })],
  },
  // With longer paths, V8's first garbage collection falls inside the launch.
  ...['', 'in a long path'].map((folder) => ({
    name: `gulp's shape, with a .gulp.js${folder && `, ${folder}`}`,
    folder: folder.repeat(8),
    files: { ...localTool('gulp'), 'gulpfile.js': '', '.gulp.js': 'module.exports = { flags: { silent: true } };' },
    expected: 'gulpfile.js',
    contenders: [
      ours(gulpShape, { setup: gulpsOwnModules }),
      liftoff(gulpShape, { setup: gulpsOwnModules, target: 4 }),
    ],
  })),
  {
    name: 'import',
    files: plain,
    expected: 'hackerfile.js',
    contenders: [
      ['liftoff-ts', 'liftoff-ts'],
      ['liftoff', 'liftoff5'],
    ].map(([label, name]) => ({
      label,
      isModule: true,
      body: `const { default: Liftoff } = await import('${name}');${byName}`,
    })),
  },
  {
    name: 'YAML in configFiles',
    files: { ...plain, '.hackerrc.yaml': yaml },
    expected: '8080',
    contenders: [
      ours(
        launch(
          `{ name: 'hacker', configFiles: [{ name: '.hackerrc', path: '.', findUp: true, extensions: ['.yaml'] }] }`,
          'env.config',
        ),
      ),
      cosmiconfig('.hackerrc.yaml'),
    ],
  },
  {
    name: 'YAML as the main config',
    files: { ...localTool('hacker'), 'hackerfile.yaml': yaml },
    expected: '8080',
    contenders: [
      ours(launch(`{ name: 'hacker', extensions: ['.yaml'] }`, 'require(env.configPath)')),
      cosmiconfig('hackerfile.yaml'),
    ],
  },
  ...typeScriptScenarios,
  ...importFileScenarios,
  {
    name: 'settings',
    ...layered,
    contenders: [ours(launch(declaration, summary('env.settings'))), ...layeredRivals],
  },
  {
    name: 'run() with settings and a flag',
    ...layered,
    args: ['--out-dir', 'build'],
    contenders: [ours(`new Liftoff(${declaration}).run((env) => done(${summary('env.settings')}));`), ...layeredRivals],
  },
  {
    name: 'runCommands beside run()',
    ...layered,
    args: ['build', '--out-dir', 'build'],
    contenders: [
      ours(`const main = (env) => done(${summary('env.settings')});
        new Liftoff(${declaration}).runCommands({
          build: { description: 'Write the site', main },
          dev: { description: 'Serve it', settings: ['port'], main() {} },
          'config set': { description: 'Change a setting', usage: '<key> <value>', settings: [], main() {} },
        });`),
      ours(`new Liftoff(${declaration}).run((env) => done(${summary('env.settings')}));`, { label: 'run()' }),
    ],
    limits: [{ label: 'ms more than run()', figure: (commands, run) => commands.ms - run.ms, atMost: 1 }],
  },
  {
    name: 'settingsFor, 10,000 files',
    files: { ...plain, '.hackerrc.json': '{ "port": 1 }', ...monorepo },
    depth: 0,
    expected: '15000',
    contenders: [
      ours(
        `const app = new Liftoff(${declaration});
        app.prepareAsync().then(async (env) => {
          let sum = 0;
          for (const file of files) sum += (await app.settingsFor(env, file)).settings.port;
          done(sum);
        });`,
        { setup: tenThousandFiles },
      ),
      {
        label: 'cosmiconfig',
        setup: tenThousandFiles,
        body: `const explorer = ${COSMICONFIG}.cosmiconfig('hacker', { searchStrategy: 'global' });
          (async () => {
            let sum = 0;
            for (const file of files) sum += (await explorer.search(require('node:path').dirname(file))).config.port;
            done(sum);
          })();`,
      },
    ],
  },
  {
    name: 'explorer, YAML',
    files: { ...plain, '.hackerrc.yaml': yaml },
    expected: '8080',
    contenders: searchers(searchOnce, 1.7),
  },
  {
    name: 'explorer, unchanged TypeScript',
    files: { ...plain, 'hacker.config.ts': 'const port: number = 8080;\nexport default { port };\n' },
    expected: '8080',
    contenders: searchers(searchOnce, 2.5),
  },
  {
    name: 'explorer, 10,000 files',
    files: { ...plain, '.hackerrc.json': '{ "port": 1 }', ...monorepo },
    depth: 0,
    maxRounds: 15,
    expected: '15000',
    contenders: searchers(searchForEach, 10, tenThousandFiles),
  },
  ...longLifeScenarios,
  {
    name: 'respawn (whole process)',
    files: plain,
    args: ['--expose-gc', 'build'],
    expected: 'function',
    isWholeProcess: true,
    contenders: both(launch(`{ name: 'hacker', v8flags: ['--expose-gc'] }`, 'typeof gc')),
  },
  {
    name: 'gulp --version (whole process)',
    files: { ...localTool('gulp'), 'gulpfile.js': '' },
    args: ['--version'],
    expected: 'Local version: 1.0.0',
    isWholeProcess: true,
    contenders: [
      { label: 'liftoff-ts', gulpOn: 'liftoff-ts' },
      { label: 'liftoff', gulpOn: 'liftoff' },
    ],
  },
  {
    name: '50 folders deep',
    files: { ...plain, 'hackerfile.js': 'module.exports = {};' },
    depth: 50,
    expected: 'hackerfile.js',
    contenders: [...both(byName), lilconfig],
  },
  {
    name: 'a folder of 50,000 files',
    files: { ...plain, 'hackerfile.js': 'module.exports = {};' },
    crowd: 50_000,
    expected: 'hackerfile.js',
    contenders: [...both(byName), lilconfig],
  },
];
