import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';

export const ROOT = path.resolve(import.meta.dirname, '../..');
export const load = createRequire(import.meta.url);
export const Liftoff = load(ROOT);

class Link {
  constructor(readonly target) {}
}
export const link = (target) => new Link(target);

/** Entries for `project` that make packages of this repository the project's own. */
export const installed = (...names) =>
  Object.fromEntries(names.map((name) => [`node_modules/${name}`, link(path.join(ROOT, 'node_modules', name))]));

/** A name that ends in a slash is a folder, and an object is JSON. */
export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(name.endsWith('/') ? file : path.dirname(file), { recursive: true });
    if (content instanceof Link) fs.symlinkSync(content.target, file, 'junction');
    else if (typeof content === 'string' && name.endsWith('/')) continue;
    else
      fs.writeFileSync(
        file,
        typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
  }
  return folder;
}

/** A new folder with these files, which goes when the test ends. */
export function project(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'liftoff-test-')));
  // A shell that is going down may still write its history there.
  onTestFinished(() => fs.promises.rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return write(folder, files);
}

export const read = (...parts) => fs.readFileSync(path.join(...parts), 'utf8');

export function setEnv(variables) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
}

export function envIn(cwd, options = {}, prepareOptions = {}) {
  return new Liftoff({ name: 'hacker', ...options }).buildEnvironment({ cwd, ...prepareOptions });
}

export function warningsIn(cwd, options = {}) {
  const warnings = [];
  new Liftoff({ name: 'hacker', ...options }).on('warning', (each) => warnings.push(each)).buildEnvironment({ cwd });
  return warnings;
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  return expect.unreachable('nothing was thrown');
}

/** The path of a script outside any project, in which `Liftoff` is the built package. */
export function script(source, name = 'bin.cjs') {
  const header = name.endsWith('.mjs') ? `import Liftoff from 'liftoff-ts';` : `const Liftoff = require('liftoff-ts');`;
  const files = { [name]: `${header}\n${source}`, 'node_modules/liftoff-ts': link(ROOT), ...installed('v8flags') };
  return path.join(project(files), name);
}

export const cleanEnv = (more = {}) => ({
  PATH: process.env.PATH,
  HOME: process.env.HOME,
  USERPROFILE: process.env.HOME,
  ...more,
});

export function node(args, { env, ...options } = {}) {
  const all = { encoding: 'utf8', env: cleanEnv(env), timeout: 100_000, maxBuffer: 2 ** 28, ...options };
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, args, all);
  return { status, signal, stdout, stderr };
}

/** The JSON that a process prints. It must succeed. */
export function printedBy(args, options) {
  const { status, stdout, stderr } = node(args, options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** A running process, with a way to wait for its output. */
export function started(command, args, { env, ...options } = {}) {
  const child = spawn(command, args, { env: cleanEnv(env), detached: true, ...options });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  onTestFinished(() => killGroup(child));
  return {
    child,
    output: () => output,
    prints: (pattern) => vi.waitFor(() => expect(output).toMatch(pattern), { timeout: 30_000, interval: 10 }),
    ended: new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal }))),
  };
}

function killGroup(child) {
  try {
    process.kill(process.platform === 'win32' ? child.pid : -child.pid, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

export const has = (command) =>
  process.env.PATH.split(path.delimiter).some((folder) => fs.existsSync(path.join(folder, command)));
export const isRoot = process.getuid?.() === 0;
/** The stress suite makes all the runs of a generated test, and `npm test` the first tenth. */
export const IS_STRESS = Boolean(process.env.STRESS);
export const seeded = (numRuns) => ({ seed: 20_24, numRuns: IS_STRESS ? numRuns : Math.ceil(numRuns / 10) });
