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

export const readmeBlocks = (language) =>
  [...read(ROOT, 'README.md').matchAll(new RegExp(`\`\`\`${language}\n([^\`]*)`, 'g'))].map(([, text]) => text);

/** The README's block of package.json for a package manager. */
export const readmeEntry = (key, replaced = 'liftup') =>
  readmeBlocks('json')
    .filter((text) => text.includes(replaced))
    .map((text) => JSON.parse(text))
    .find((block) => key in block);

/** The arguments with which the README has a package manager show the swap. */
export function readmeCheck(manager) {
  const lines = readmeBlocks('sh').at(-1).split('\n');
  return lines
    .find((line) => line.startsWith(`${manager} `))
    .split(' ')
    .slice(1);
}

/** Installs a package manager beside the project, and returns the path of its command. */
export function fetched(root, name) {
  const folder = write(`${root}/manager`, { 'package.json': {} });
  npmIn(folder, 'install', `${name}@latest`);
  return `${folder}/node_modules/.bin/${name}`;
}

export const registry = () => npm(['config', 'get', 'registry'], { env: outerEnv() }).trim();

export const yarnEnv = (root) => ({
  YARN_NPM_REGISTRY_SERVER: registry(),
  YARN_GLOBAL_FOLDER: path.join(root, 'yarn'),
  YARN_ENABLE_TELEMETRY: '0',
  YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
});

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
