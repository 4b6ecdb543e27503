import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, inject } from 'vitest';
import { npm } from '../../scripts/npm.mjs';
import { read, ROOT, write } from '../support/world';

export const TARBALL = 'liftoff-ts-1.0.0.tgz';
export const OURS = { 'liftoff-ts': `file:vendor/${TARBALL}` };

/** What the outer npm and vitest set would steer the inner ones. */
export const outerEnv = () =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(?:npm_|VITEST|NODE_ENV$|CI$)/.test(name)));

export function npmIn(cwd, ...args) {
  return npm([...args, '--no-audit', '--no-fund', '--prefer-offline'], { cwd, env: outerEnv() });
}

/** A project that the tests of one file share, with the tarball in vendor/. `install` runs in it once. */
export function habitat(files, install = ({ cwd }) => npmIn(cwd, 'install')) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'liftoff-habitat-')));
  const place = {
    root,
    cwd: path.join(root, 'project'),
    /** The output of a command, which must succeed. */
    run(command, args, { cwd = place.cwd, env = {} } = {}) {
      const all = { ...outerEnv(), XDG_CACHE_HOME: path.join(root, 'cache'), ...env };
      const { status, stdout, stderr } = spawnSync(command, args, {
        cwd,
        env: all,
        encoding: 'utf8',
        timeout: 300_000,
      });
      expect(status, stdout + stderr).toBe(0);
      return stdout + stderr;
    },
    node: (args, options) => place.run(process.execPath, args, options),
    bin: (name) => path.join(place.cwd, 'node_modules/.bin', name),
  };
  beforeAll(() => {
    write(place.cwd, { ...files, [`vendor/${TARBALL}`]: fs.readFileSync(inject('tarball')) });
    return void install(place);
  });
  afterAll(() => fs.rmSync(root, { recursive: true, force: true }));
  return place;
}

const readmeBlocks = (language) =>
  [...read(ROOT, 'README.md').matchAll(new RegExp(`\`\`\`${language}\n([^\`]*)`, 'g'))].map(([, text]) => text);

/** The README's block of package.json for a package manager. */
export const readmeEntry = (key, replaced = 'liftup') =>
  readmeBlocks('json')
    .filter((text) => text.includes(replaced))
    .map((text) => JSON.parse(text))
    .find((block) => key in block);

/** The arguments of the README's command that starts with these words and names the replaced package. */
function readmeArgs(start, replaced) {
  const lines = readmeBlocks('sh').flatMap((text) => text.split('\n'));
  const command = lines.find((line) => line.startsWith(`${start} `) && line.includes(replaced));
  return command.split(' ').slice(1);
}

/** Installs a package manager beside the project, and returns the path of its command. */
function fetched(root, spec, command) {
  const folder = write(`${root}/manager`, { 'package.json': {} });
  npmIn(folder, 'install', spec);
  return `${folder}/node_modules/.bin/${command}`;
}

export const registry = () => npm(['config', 'get', 'registry'], { env: outerEnv() }).trim();

export const yarnEnv = (root) => ({
  YARN_NPM_REGISTRY_SERVER: registry(),
  YARN_GLOBAL_FOLDER: path.join(root, 'yarn'),
  YARN_ENABLE_TELEMETRY: '0',
  YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
});

function addToManifest(cwd, entry) {
  const manifest = JSON.parse(read(cwd, 'package.json'));
  for (const [key, values] of Object.entries(entry)) manifest[key] = { ...manifest[key], ...values };
  write(cwd, { 'package.json': manifest });
}

/** Each package manager's commands, and in `swap` what the README tells its user to do. */
const MANAGERS = {
  npm: {
    files: {},
    command: (root, version) => fetched(root, `npm@${version}`, 'npm'),
    env: () => ({ npm_config_audit: 'false', npm_config_fund: 'false', npm_config_prefer_offline: 'true' }),
    swap(cwd, replaced, manage) {
      addToManifest(cwd, readmeEntry('overrides', replaced));
      manage('install');
      manage(...readmeArgs('npm update', replaced));
    },
    install: ['install'],
    list: ['ls', '--all'],
    frozenInstall: ['ci'],
    check: 'npm ls',
  },
  pnpm: {
    files: { 'pnpm-workspace.yaml': 'packages:\n  - packages/*\n' },
    command: (root, version) =>
      version === 'own' ? `${ROOT}/node_modules/.bin/pnpm` : fetched(root, `pnpm@${version}`, 'pnpm'),
    // pnpm 10 reads npm's variables, and later releases read their own.
    env(root) {
      const url = registry();
      return {
        npm_config_store_dir: `${root}/store`,
        npm_config_registry: url,
        pnpm_config_store_dir: `${root}/store`,
        pnpm_config_registry: url,
      };
    },
    swap(cwd, replaced) {
      const entry = readmeBlocks('yaml').find((text) => text.startsWith('overrides:') && text.includes(replaced));
      fs.appendFileSync(`${cwd}/pnpm-workspace.yaml`, entry);
    },
    install: ['install', '--no-frozen-lockfile'],
    list: ['list', '--recursive', '--depth', '2'],
    frozenInstall: ['install', '--frozen-lockfile'],
    check: 'pnpm why',
  },
  yarn: {
    files: { 'yarn.lock': '' },
    command: (root, version) => fetched(root, `@yarnpkg/cli-dist@${version}`, 'yarn'),
    env: yarnEnv,
    swap(cwd, replaced, manage) {
      const { resolutions } = readmeEntry('resolutions', replaced);
      if (replaced === 'cosmiconfig') {
        // The README's ranges are examples, and its reader copies the project's own.
        const [[example, tarball]] = Object.entries(resolutions);
        for (const [, range, major] of manage('why', replaced).matchAll(/\(via npm:(\D*(\d+)[\d.]*)/g)) {
          if (Number(major) >= 9) resolutions[example.replace(/\^.*/, range)] = tarball;
        }
      }
      addToManifest(cwd, { resolutions });
    },
    install: ['install'],
    list: ['info', '--all', '--recursive', '--name-only'],
    frozenInstall: ['install', '--immutable'],
    check: 'yarn why',
  },
};

/** The member of a workspace in which its tools are installed and run. */
export const MEMBER = 'packages/site';

/** The files of a monorepo: those of its root, and those of its one member. */
export function workspace(rootFiles, memberFiles) {
  const files = { ...rootFiles, 'package.json': { ...rootFiles['package.json'], workspaces: ['packages/*'] } };
  for (const [name, content] of Object.entries(memberFiles)) files[`${MEMBER}/${name}`] = content;
  return files;
}

/** A PATH with the commands that a member's scripts would find. */
export const memberPath = (cwd) =>
  [`${cwd}/${MEMBER}/node_modules/.bin`, `${cwd}/node_modules/.bin`, process.env.PATH].join(path.delimiter);

const isCommitted = (file) => !/^(?:node_modules|\.yarn|\.pnp\..*)$/.test(path.basename(file));

/**
 * A workspace that was installed and locked before it took the README's override of `replaced`. Its tests run in a
 * second checkout, at another depth, with the first one gone.
 */
export function swappedHabitat({ manager, version, replaced, files }) {
  const recipe = MANAGERS[manager];
  const managerIn =
    (cwd) =>
    (...args) =>
      place.run(place.manager, args, { cwd, env: place.env });

  const place = habitat({ ...recipe.files, ...files }, ({ root, cwd }) => {
    place.manager = recipe.command(root, version);
    place.env = { ...recipe.env(root), PATH: memberPath(cwd), NO_COLOR: '1' };

    const first = `${root}/first/project`;
    fs.mkdirSync(path.dirname(first));
    fs.renameSync(cwd, first);
    const manage = managerIn(first);
    manage(...recipe.install);
    recipe.swap(first, replaced, manage);
    manage(...recipe.install);
    place.checkAfterInstall = manage(...readmeArgs(recipe.check, replaced));
    manage('dedupe');
    manage(...recipe.list);

    fs.cpSync(first, cwd, { recursive: true, filter: isCommitted });
    fs.rmSync(first, { recursive: true });
    managerIn(cwd)(...recipe.frozenInstall);
  });

  /** What the README's check prints after the first install, and in the second checkout. */
  place.checks = () => [place.checkAfterInstall, managerIn(place.cwd)(...readmeArgs(recipe.check, replaced))];
  return place;
}

/** A tool that uses every part of the package. It prints one line of JSON. */
export const WHOLE_TOOL = `
  const app = new Liftoff({
    name: 'hacker',
    extensions: { ...Liftoff.extensions, '.odd': './odd-hook.cjs' },
    settings: { port: { type: 'number' }, host: { type: 'string' } },
  });
  app.run(async (env, args) => {
    const main = await app.loadAsync(env.configPath);
    const [first] = args;
    const imported = first === 'import' ? (await new Function('url', 'return import(url)')('file://' + env.configPath)).default : undefined;
    console.log(JSON.stringify({ ...env.settings, main, imported, gc: typeof gc }));
  });`;
export const WHOLE_PROJECT = {
  '.hackerrc.yaml': 'extends: ./base.toml\nport: !!int 80',
  'base.toml': 'host = "a"',
  'odd-hook.cjs': `require.extensions['.odd'] = (module) => { module.exports = 'odd'; };`,
  'main.odd': '',
  'main.mjs': `export default 'mjs';`,
  'main.ts': `import { Word } from './word';\nexport default Word.Ts as string;`,
  'word.ts': `export enum Word { Ts = 'ts' }`,
  'data/hackerfile.yaml': 'word: yaml',
};
