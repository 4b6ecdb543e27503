#!/usr/bin/env node
const { parseArgs } = require('node:util');
const Liftoff = require('liftoff-ts');

const USAGE = `Usage: hacker [node flags] [options] [task...]

Runs tasks from the nearest hackerfile. With no task, lists them.

  --cwd <folder>       Start from this folder
  --hackerfile <path>  Use this hackerfile
  --preload <module>   Load a module first (repeatable)
  --verbose            Log the launcher's events
  --version, --help`;

const options = {
  cwd: { type: 'string' },
  hackerfile: { type: 'string' },
  preload: { type: 'string', multiple: true },
  verbose: { type: 'boolean' },
  version: { type: 'boolean' },
  help: { type: 'boolean' },
};

const hacker = new Liftoff({
  name: 'hacker',
  extensions: Liftoff.extensions,
  configFiles: [{ name: '.hacker', path: '.', findUp: true }],
  v8flags: true,
  ownFlags: Object.keys(options).map((name) => `--${name}`),
});

// Node flags are still among the arguments, so the strict parse has to wait for execute().
const { values: flags } = parseArgs({ options, strict: false });

hacker.on('warning', (warning) => console.error(`hacker: ${warning.message}`));
for (const event of ['preload:failure', 'loader:failure']) {
  hacker.on(event, (name, error) => console.error(`hacker: cannot load ${name}: ${error.message}`));
}
if (flags.verbose) {
  for (const event of ['preload:before', 'preload:success', 'loader:success', 'respawn']) {
    hacker.on(event, (subject) => console.error(`[${event}] ${subject}`));
  }
}

function fail(message, status = 1) {
  console.error(`hacker: ${message}`);
  process.exit(status);
}

async function main(env, argv) {
  const { positionals: names } = parseArgs({ options, args: argv.slice(2), allowPositionals: true });
  // The project's own install runs the tasks, so that a project keeps the version it was written for.
  const runner = require(env.modulePath ?? './index.js');
  if (flags.version) return console.log(env.modulePackage.version ?? require('./package.json').version);
  if (!env.configPath)
    fail(flags.hackerfile ? `${flags.hackerfile} does not exist` : `no hackerfile in ${env.cwd} or above`);
  process.chdir(env.cwd);
  const tasks = await hacker.loadAsync(env.configPath);
  if (names.length === 0) return console.log(runner.list(tasks));
  await runner.run(tasks, names);
}

function report(error) {
  if (error.code?.startsWith?.('ERR_PARSE_ARGS')) fail(`${error.message}\n\n${USAGE}`, 2);
  fail(flags.verbose ? error.stack : error.message);
}

if (flags.help) {
  console.log(USAGE);
} else {
  try {
    hacker.prepare({ cwd: flags.cwd, configPath: flags.hackerfile, preload: flags.preload }, (env) => {
      hacker.execute(env, (env, argv) => main(env, argv).catch(report));
    });
  } catch (error) {
    report(error);
  }
}
