// A task is a function, a shell command, or { description, needs, run } where `run` is one of those.
const { execSync } = require('node:child_process');

function taskNamed(tasks, name) {
  if (!Object.hasOwn(tasks, name)) {
    throw new Error(`there is no task "${name}". The tasks are: ${Object.keys(tasks).join(', ')}`);
  }
  return typeof tasks[name] === 'object' ? tasks[name] : { run: tasks[name] };
}

/** The named tasks and those they need, each once and after its needs. */
function plan(tasks, names, chain = [], planned = new Set()) {
  for (const name of names) {
    if (chain.includes(name)) throw new Error(`tasks need each other: ${[...chain, name].join(' → ')}`);
    if (!planned.has(name))
      plan(tasks, [taskNamed(tasks, name).needs ?? []].flat(), [...chain, name], planned).add(name);
  }
  return planned;
}

exports.list = (tasks) => {
  const names = Object.keys(tasks);
  const width = Math.max(...names.map((name) => name.length));
  return names.map((name) => `${name.padEnd(width)}  ${taskNamed(tasks, name).description ?? ''}`.trimEnd()).join('\n');
};

exports.run = async (tasks, names) => {
  for (const name of plan(tasks, names)) {
    const { run } = taskNamed(tasks, name);
    console.log(`> ${name}`);
    if (typeof run === 'string') execSync(run, { stdio: 'inherit' });
    else await run?.();
  }
};
