// A tool that lives on. It takes the steps of steps.json in the current folder, and records what came of each.
const fs = require('node:fs');
const path = require('node:path');
const { setImmediate: nextTurn, setTimeout: sleep } = require('node:timers/promises');
const { createTool, DOORS } = require('./history-doors.cjs');
const { probeAll, probeExtensions, probeModules } = require('./history-probe.cjs');

const tool = createTool(require('liftoff-ts'));
const runs = [];
const pauses = [];
const rejections = [];

process.on('unhandledRejection', (error) => rejections.push(String(error)));
globalThis.ran = (id) => runs.push(id);
globalThis.pause = (milliseconds) => {
  const pause = sleep(milliseconds);
  pauses.push(pause);
  return pause;
};

function change({ saved, removed, keepsTime }) {
  for (const file of removed) fs.rmSync(file);
  for (const [file, text] of Object.entries(saved)) {
    const before = keepsTime && fs.statSync(file);
    fs.writeFileSync(file, text);
    // Setting the time back is the one sure way to have two saves in one millisecond.
    if (before) fs.utimesSync(file, before.atimeMs / 1000, before.mtimeMs / 1000);
  }
  return {};
}

async function outcomeOf({ door, file, readsDependencies }) {
  try {
    const result = await DOORS[door].open(tool, path.resolve(file));
    const dependencies = readsDependencies ? result?.dependencies?.map(inProject).sort() : undefined;
    return { value: result?.config?.value ?? JSON.stringify(result), dependencies };
  } catch (error) {
    return { error: String(error.message).replaceAll(process.cwd() + path.sep, '') };
  }
}

function inProject(file) {
  return path.relative(process.cwd(), file).replaceAll(path.sep, '/');
}

/** When one file fails, another that awaits goes on after the load has ended. Its runs belong to this step. */
async function finishPauses() {
  do {
    await Promise.all(pauses.splice(0));
    await nextTurn();
  } while (pauses.length > 0);
}

async function load({ loads, probesIn }) {
  const inFlight = Promise.all(loads.map(outcomeOf));
  const meanwhile = probesIn ? await probeModules(probesIn) : {};
  const outcomes = await inFlight;
  await finishPauses();
  const probe = { ...meanwhile, ...probeExtensions() };
  return { outcomes, probe, runs: runs.splice(0), rejections: rejections.splice(0) };
}

async function take(step) {
  if (step.type === 'change') return change(step);
  if (step.type === 'load') return load(step);
  return { probe: await probeAll(step.probesIn) };
}

async function main() {
  // A step's line is on the disk before the next step starts, so a crash or a hang shows where it was.
  const record = path.join(__dirname, 'record.jsonl');
  for (const step of require('./steps.json')) fs.appendFileSync(record, `${JSON.stringify(await take(step))}\n`);
}

main();
