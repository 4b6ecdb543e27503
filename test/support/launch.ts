import { printedBy, project, script } from './world';

/** Launches a tool in a new project, and returns the value of `body`, which sees `env` and `app`, and the events. */
export function launch(
  files,
  body,
  { options = 'extensions: Liftoff.extensions', prepare = '{}', before = '', nodeArgs = [], env = {} } = {},
) {
  const cwd = project(files);
  const bin = script(`
    ${before}
    const app = new Liftoff({ name: 'hacker', ${options} });
    const events = [];
    for (const kind of ['loader:success', 'loader:failure', 'preload:success', 'preload:failure']) {
      app.on(kind, (name, detail) => events.push(kind + ' ' + name + (kind.endsWith('failure') ? ': ' + detail.message : '')));
    }
    app.on('warning', ({ code, message }) => events.push(code + ' ' + message));
    app.prepare(${prepare}, (env) => app.execute(env, async () => {
      const outcome = await (async () => ({ value: ${body} }))().catch(({ code, message, stack }) => ({ error: { code, message, stack } }));
      console.log(JSON.stringify({ ...outcome, events }));
    }));`);
  return { cwd, ...printedBy([...nodeArgs, bin], { cwd, env }) };
}

export const REQUIRE = 'require(env.configPath)';
export const IMPORT = '(await import(require("node:url").pathToFileURL(env.configPath)))';
