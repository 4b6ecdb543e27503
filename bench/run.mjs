// npm run bench [-- --rounds N] [-- --match TEXT]
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { measure, timedScript, writeFiles } from './measure.mjs';
import { scenarios } from './scenarios.mjs';

const { values: flags } = parseArgs({
  options: { rounds: { type: 'string', default: '41' }, match: { type: 'string', default: '' } },
});
const repository = path.dirname(import.meta.dirname);
const installed = (name) => path.join(repository, 'node_modules', name);
const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'liftoff-bench-')));

function link(folder, name, target = installed(name)) {
  fs.mkdirSync(path.dirname(path.join(folder, 'node_modules', name)), { recursive: true });
  fs.symlinkSync(target, path.join(folder, 'node_modules', name), 'junction');
}

/** A copy of the published gulp-cli, with the given launcher in the place of liftoff. */
function installGulp(tool, launcher) {
  const gulp = path.join(tool, 'node_modules/gulp-cli');
  fs.cpSync(installed('gulp-cli'), gulp, { recursive: true });
  for (const name of Object.keys(JSON.parse(fs.readFileSync(path.join(gulp, 'package.json'))).dependencies)) {
    if (name !== 'liftoff' && !fs.existsSync(path.join(tool, 'node_modules', name))) link(tool, name);
  }
  link(tool, 'liftoff', path.join(tool, 'node_modules', launcher));
  return path.join(gulp, 'bin/gulp.js');
}

function setUp(scenario, contender, folder) {
  const [project, tool, home] = ['project', 'tool', 'home'].map((name) => path.join(folder, name));
  const cwd = path.join(project, ...Array(scenario.depth ?? 5).fill('sub'));
  for (const made of [cwd, home]) fs.mkdirSync(made, { recursive: true });
  writeFiles(project, scenario.files);
  writeFiles(home, scenario.homeFiles ?? {});
  for (let count = 0; count < (scenario.crowd ?? 0); count++)
    fs.writeFileSync(path.join(cwd, `photo-${count}.jpg`), '');
  for (const name of contender.links ?? []) link(project, name);
  for (const name of ['liftoff5', 'lilconfig', 'cosmiconfig', 'c12', 'interpret', 'v8flags']) link(tool, name);
  link(tool, 'liftoff-ts', repository);

  const script = contender.gulpOn
    ? installGulp(tool, contender.gulpOn)
    : path.join(tool, contender.isModule ? 'bin.mjs' : 'bin.cjs');
  if (!contender.gulpOn) fs.writeFileSync(script, timedScript(contender));
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    TMPDIR: folder,
    PROJECT: project,
    ...scenario.env,
    ...contender.env,
  };
  return { ...scenario, ...contender, script, cwd, env };
}

console.log(
  `Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}, medians of ${flags.rounds}\n`,
);
console.log(
  '| scenario | contender | ms | times ours | whole process, ms | peak MB |\n| --- | --- | --: | --: | --: | --: |',
);
try {
  for (const [number, scenario] of scenarios.entries()) {
    if (!scenario.name.includes(flags.match)) continue;
    const contenders = scenario.contenders.map((each, index) =>
      setUp(scenario, each, path.join(root, `${number}-${index}`)),
    );
    const results = measure(contenders, Number(flags.rounds));
    for (const [index, { label, ms, whole, megabytes }] of results.entries()) {
      const { target = 0, isBaseline } = contenders[index];
      const ratio = ms / results[0].ms;
      const verdict = ratio < target ? ` (below the target of ${target})` : '';
      if (verdict) process.exitCode = 1;
      const timing = isBaseline ? ['', ''] : [ms.toFixed(1), index === 0 ? '' : ratio.toFixed(2) + verdict];
      const memory = scenario.isWholeProcess ? '' : megabytes.toFixed(0);
      console.log(`| ${[index === 0 ? scenario.name : '', label, ...timing, whole.toFixed(0), memory].join(' | ')} |`);
    }
  }
} finally {
  fs.rmSync(root, { recursive: true, force: true });
}
