import path from 'node:path';
import { node, project, ROOT } from './world';

/** Launches one world in two fresh processes: through this package, and through a published liftoff. */
export function bothLaunches({
  files,
  from = '.',
  options = '',
  prepare = '{}',
  forced = '[]',
  args = [],
  nodeArgs = [],
  env = {},
  after = '',
  launch = '',
  version = 5,
}) {
  const cwd = project(files);
  const source = (launcher) => `
    const app = new (require(${JSON.stringify(launcher)}))({ name: 'hacker', ${options} });
    const print = (record) => console.log(JSON.stringify(record, (key, value) => (value === undefined ? '<undefined>' : value)));
    const names = ${version < 4 ? `['require', 'requireFail']` : `['preload:before', 'preload:success', 'preload:failure', 'loader:success', 'loader:failure']`};
    for (const name of [...names, 'respawn']) app.on(name, (subject) => print({ event: [name, subject] }));
    const done = (env, argv) => print({ env, args: argv.slice(2), execArgv: [...process.execArgv].sort(), after: ${after || 'null'} });
    try {
      ${launch ? `app.launch(${launch}, done);` : `app.prepare(${prepare}, (env) => app.execute(env, ${forced}, done));`}
    } catch (error) {
      print({ error: error.message });
    }`;
  const outcome = (launcher) => {
    const bin = path.join(project({ 'bin.cjs': source(launcher) }), 'bin.cjs');
    const { stdout, status } = node([...nodeArgs, bin, ...args], { cwd: path.join(cwd, from), env });
    const records = stdout
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
    return Object.assign({ status }, ...records.filter(({ event }) => !event), {
      events: records.flatMap(({ event }) => (event ? [event] : [])),
    });
  };
  return { cwd, ours: outcome(ROOT), theirs: outcome(path.join(ROOT, `node_modules/liftoff${version}`)) };
}
