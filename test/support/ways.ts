import { compiledBy } from './compiles';
import { printedBy, project, script } from './world';

export const WAYS = ['require', 'import', 'load'];

/**
 * Loads the config of each project in one process, and returns each default export or error. One process serves them
 * all, because loading the compiler is most of what a launch costs.
 */
export function loadEach(way, configs, { before = '', nodeArgs = [], env = {} } = {}) {
  const bin = script(`
    ${before}
    const ways = {
      require: (app, file) => require(file).default,
      import: async (app, file) => (await import(require('node:url').pathToFileURL(file))).default,
      load: (app, file) => app.loadAsync(file),
    };
    (async () => {
      const outcomes = [];
      for (const configPath of ${JSON.stringify(configs)}) {
        const app = new Liftoff({ name: 'hacker', extensions: Liftoff.extensions });
        const warnings = [];
        app.on('warning', ({ code, message }) => warnings.push(code + ' ' + message));
        if ('${way}' !== 'load') await new Promise((done) => app.prepare({ configPath }, (env) => app.execute(env, done)));
        try {
          outcomes.push({ value: await ways.${way}(app, configPath), warnings });
        } catch (error) {
          outcomes.push({ error: { code: error.code, message: error.message, stack: (error.cause ?? error).stack } });
        }
      }
      console.log(JSON.stringify(outcomes));
    })();`);
  return printedBy([...nodeArgs, bin], { env });
}

/** Rows are `name: [files, expected]`, and the config is the first file. Gives both by name, for one comparison. */
export function compareRows(rows, way, type, compile) {
  const entries = Object.entries(rows);
  const configs = entries.map(
    ([, [files]]) => `${project({ 'package.json': { type }, ...compiledBy(compile, files) })}/${Object.keys(files)[0]}`,
  );
  const outcomes = loadEach(way, configs);
  return {
    actual: Object.fromEntries(entries.map(([name], index) => [name, outcomes[index].error ?? outcomes[index].value])),
    expected: Object.fromEntries(entries.map(([name, [, value]]) => [name, value])),
  };
}
