// npm run bench -- [--node PATH]... [--rounds N] [--match REGEX] [--against CHECKOUT]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { builtCheckout, otherBuildIn, reasonToSkip } from './against.mjs';
import { install, installGulp, installOurs } from './install.mjs';
import { measure, timedScript, writeFiles } from './measure.mjs';
import { contenderRow, emptyRow, limitRow } from './rows.mjs';
import { scenarios } from './scenarios.mjs';

const { values: flags } = parseArgs({
  options: {
    node: { type: 'string', multiple: true, default: [process.execPath] },
    rounds: { type: 'string', default: '41' },
    match: { type: 'string', default: '' },
    against: { type: 'string' },
  },
});
const against = flags.against === undefined ? undefined : builtCheckout(flags.against);
/** It is what most people run, so it has the targets and comes first. */
const TARGETS_NODE = 24;
const nodes = flags.node
  .map((file) => {
    const [node, version] = JSON.parse(
      execFileSync(file, ['-p', 'JSON.stringify([process.execPath, process.versions.node])']),
    );
    return { node, version, major: parseInt(version) };
  })
  .sort((a, b) => (b.major === TARGETS_NODE) - (a.major === TARGETS_NODE));
const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'liftoff-bench-')));
const tool = path.join(root, 'tool');
// The two names are equally long, since the length of a path shows in the times.
const otherTool = path.join(root, 'twin');

function setUp(scenario, contender, folder) {
  const [project, home] = ['project', 'home'].map((name) => path.join(folder, scenario.folder ?? '', name));
  const cwd = path.join(project, ...Array(scenario.depth ?? 5).fill('sub'));
  for (const made of [cwd, path.join(home, 'tmp')]) fs.mkdirSync(made, { recursive: true });
  writeFiles(project, contender.files ?? scenario.files);
  writeFiles(home, scenario.homeFiles ?? {});
  for (let count = 0; count < (scenario.crowd ?? 0); count++)
    fs.writeFileSync(path.join(cwd, `photo-${count}.jpg`), '');
  install(project, contender.packages ?? []);

  const script = contender.gulpOn
    ? installGulp(path.join(folder, 'tool'), contender.gulpOn, contender.checkout)
    : path.join(contender.checkout ? otherTool : tool, path.basename(folder) + (contender.isModule ? '.mjs' : '.cjs'));
  if (!contender.gulpOn) fs.writeFileSync(script, timedScript(contender));
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    TMPDIR: path.join(home, 'tmp'),
    PROJECT: project,
    ...scenario.env,
    ...contender.env,
  };
  const before = () => scenario.before?.({ project, home });
  return { ...scenario, ...contender, script, cwd, env, before };
}

function rowsOn({ node, major }, scenario, all) {
  const other = all.find(({ checkout }) => checkout);
  const reason = other && reasonToSkip({ ...other, node });
  const skipped = reason ? other : undefined;
  const contenders = all.filter((each) => each !== skipped && major >= (each.fromNode ?? 0));
  const results = measure(
    contenders.map((each) => ({ ...each, node })),
    Math.min(Number(flags.rounds), scenario.maxRounds ?? Infinity),
  );
  const hasTargets = major === TARGETS_NODE;
  const contenderRows = all.map((contender) => {
    if (contender === skipped) return emptyRow(contender.label, `skipped: ${reason}`);
    const result = results[contenders.indexOf(contender)];
    if (!result) return emptyRow(contender.label);
    return contenderRow(contender, result, results[0], hasTargets);
  });
  const limitRows = (scenario.limits ?? []).map((limit) => limitRow(limit, results, hasTargets));
  return [...contenderRows, ...limitRows];
}

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
const figures = nodes.flatMap(({ major }, index) => [
  `Node ${major}, ms`,
  'times ours',
  ...(index === 0 ? ['whole process, ms', 'peak MB'] : []),
]);
const versions = nodes.map(({ version }) => version).join(' and ');
console.log(
  `Node ${versions}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}, medians of ${flags.rounds}\n`,
);
printRow(['scenario', 'contender', ...figures]);
printRow(['---', '---', ...figures.map(() => '--:')]);
try {
  installOurs(tool, 'liftoff-ts');
  install(tool, ['liftoff5', 'lilconfig', 'cosmiconfig', 'cosmiconfig10', 'c12', 'jiti']);
  if (against) installOurs(otherTool, 'liftoff-ts', against);
  for (const [number, scenario] of scenarios.entries()) {
    if (!new RegExp(flags.match).test(scenario.name)) continue;
    const otherBuilds = against ? [otherBuildIn(scenario, against)] : [];
    const contenders = [...scenario.contenders, ...otherBuilds].map((each, index) =>
      setUp(scenario, each, path.join(root, `${number}-${index}`)),
    );
    const [first, ...others] = nodes.map((node) => rowsOn(node, scenario, contenders));
    if ([first, ...others].flat().some((row) => row.isMissed)) process.exitCode = 1;
    for (const [index, row] of first.entries()) {
      const beside = others.flatMap((rows) => rows[index].timing);
      printRow([index === 0 ? scenario.name : '', row.label, ...row.timing, ...row.process, ...beside]);
    }
  }
} finally {
  fs.rmSync(root, { recursive: true, force: true });
}
