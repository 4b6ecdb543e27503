// Installs the package in the ways that the README gives, and holds the install budget. Needs a registry.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { npm } from './npm.mjs';

const LIFTOFFS_PACKAGES = 48;
const MAX_MEGABYTES = 6;

const repository = path.dirname(import.meta.dirname);
const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'liftoff-install-')));
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

function project(name, manifest, files) {
  const folder = path.join(root, name);
  fs.mkdirSync(folder);
  for (const [file, text] of Object.entries({ ...files, 'package.json': JSON.stringify(manifest) })) {
    fs.writeFileSync(path.join(folder, file), text);
  }
  npm(['install', '--no-audit'], { cwd: folder });
  return folder;
}

function checkMainJob(name, source) {
  const folder = project(
    name,
    { dependencies: { 'liftoff-ts': source } },
    {
      'hackerfile.ts': 'enum Port { Web = 80 }\nexport default Port.Web;',
      'bin.js': `new (require('liftoff-ts'))({ name: 'hacker', extensions: ['.ts'] })
        .run((env) => console.log(require(env.configPath).default, typeof gc));`,
    },
  );
  assert.equal(run(folder, process.execPath, 'bin.js', '--expose-gc'), '80 function\n');
  console.log(`ok: runs when installed from a ${name}`);
  return folder;
}

function checkBudget(folder) {
  const packages = Object.values(JSON.parse(fs.readFileSync(path.join(folder, 'package-lock.json'))).packages).slice(1);
  const store = path.join(folder, 'node_modules');
  const files = fs.readdirSync(store, { recursive: true }).map((name) => path.join(store, name));
  const megabytes = files.reduce((sum, file) => sum + fs.lstatSync(file).size, 0) / 1e6;
  assert.ok(
    packages.length < LIFTOFFS_PACKAGES && megabytes <= MAX_MEGABYTES,
    `${packages.length} packages, ${megabytes} MB`,
  );
  assert.ok(!packages.some(({ hasInstallScript }) => hasInstallScript), 'a package has an install script');
  assert.ok(!files.some((file) => file.endsWith('.node')), 'a package has a native binary');
  console.log(`ok: ${packages.length} packages, ${megabytes.toFixed(1)} MB`);
}

function checkExamples(tarball) {
  const site = path.join(root, 'site');
  fs.cpSync(path.join(repository, 'fixtures/site'), site, { recursive: true });
  const names = fs.readdirSync(path.join(repository, 'bin-example')).filter((name) => name !== 'node_modules');
  const folders = names.map((name) => path.join(repository, 'bin-example', name));
  npm(['install', '--no-audit', '--install-links', tarball, ...folders], { cwd: site });
  for (const name of names) {
    assert.match(run(site, process.execPath, `node_modules/${name}/bin.js`, '--help'), new RegExp(`Usage: ${name}`));
    console.log(`ok: the example ${name} installs and runs outside the checkout`);
  }
}

function pack() {
  npm(['pack', '--pack-destination', root], { cwd: repository });
  return path.join(root, fs.readdirSync(root)[0]);
}

try {
  const tarball = path.resolve(process.env.LIFTOFF_TARBALL ?? pack());
  checkBudget(checkMainJob('tarball', `file:${tarball}`));
  checkMainJob('git URL', `git+${pathToFileURL(repository)}`);
  checkExamples(tarball);
} finally {
  fs.rmSync(root, { recursive: true, force: true });
}
