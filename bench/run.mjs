// npm run bench [-- --rounds N] [-- --match TEXT]
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { install, installGulp, installOurs } from './install.mjs';
import { measure, timedScript, writeFiles } from './measure.mjs';
import { scenarios } from './scenarios.mjs';

const { values: flags } = parseArgs({
  options: { rounds: { type: 'string', default: '41' }, match: { type: 'string', default: '' } },
});
const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'liftoff-bench-')));
const tool = path.join(root, 'tool');

function setUp(scenario, contender, folder) {
  const [project, home] = ['project', 'home'].map((name) => path.join(folder, name));
  const cwd = path.join(project, ...Array(scenario.depth ?? 5).fill('sub'));
  for (const made of [cwd, home]) fs.mkdirSync(made, { recursive: true });
  writeFiles(project, scenario.files);
  writeFiles(home, scenario.homeFiles ?? {});
  for (let count = 0; count < (scenario.crowd ?? 0); count++)
    fs.writeFileSync(path.join(cwd, `photo-${count}.jpg`), '');
  install(project, contender.packages ?? []);

  const script = contender.gulpOn
    ? installGulp(path.join(folder, 'tool'), contender.gulpOn)
    : path.join(tool, path.basename(folder) + (contender.isModule ? '.mjs' : '.cjs'));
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
  installOurs(tool, 'liftoff-ts');
  install(tool, ['liftoff5', 'lilconfig', 'cosmiconfig', 'c12']);
  for (const [number, scenario] of scenarios.entries()) {
    if (!new RegExp(flags.match).test(scenario.name)) continue;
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
