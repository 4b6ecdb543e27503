import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { Liftoff, project, thrownBy, write } from '../../support/world';

const app = () =>
  new Liftoff({
    name: 'hacker',
    settings: {
      plugins: { type: 'any', list: true, flag: false },
      port: { type: 'number' },
      out: { type: 'path', file: false },
      'db.host': { type: 'string' },
      'db.password': { type: 'string', secret: true },
    },
  });
const ORIGIN = { source: 'custom', name: 'overrides' };

test('they reach every setting, above the flags, checked and not interpolated', () => {
  const [cwd, plugin] = [project(), { run() {} }];
  const overrides = { plugins: [plugin], port: '2', out: 'dist', db: { password: '${HOME}' }, 'db.host': undefined };
  const { settings, origins } = app().buildEnvironment({ cwd, flags: { port: 1, 'db.host': 'a' }, overrides });
  expect(settings).toEqual({ plugins: [plugin], port: 2, out: `${cwd}/dist`, db: { host: 'a', password: '${HOME}' } });
  expect(settings.plugins[0]).toBe(plugin);
  expect(origins.port).toEqual(ORIGIN);
});

test.each([
  [{ prot: 2 }, 'overrides: "prot" is not a setting. Did you mean "port"?'],
  [{ db: { hots: 'a' } }, 'overrides: "db.hots" is not a setting. Did you mean "db.host"?'],
  [{ port: 'x' }, 'overrides: port must be a number, but is "x"'],
])('%j is an error', (overrides, message) => {
  expect(thrownBy(() => app().buildEnvironment({ cwd: project(), overrides }))).toMatchObject({
    code: 'LIFTOFF_INVALID_SETTINGS',
    problems: [{ message, origin: ORIGIN }],
  });
});

test.each(['port=1', Promise.resolve({}), new Map()])('they must be a plain object, and not %s', (overrides) => {
  expect(thrownBy(() => app().buildEnvironment({ overrides })).code).toBe('LIFTOFF_INVALID_ARGUMENT');
});

test('they hold for settingsFor, explain and watch', async () => {
  const cwd = project({ '.hackerrc.json': { port: 1 }, 'app/.hackerrc.json': { port: 3 } });
  const options = { cwd, overrides: { port: 2, 'db.password': 'sesame' } };
  const tool = app();
  const env = await tool.prepareAsync(options);
  expect((await tool.settingsFor(env, 'app/a.js')).settings.port).toBe(2);
  expect((await tool.explain(options)).settings).toMatchObject({
    port: { value: 2, origin: ORIGIN, overrode: [{ value: 1 }] },
    'db.password': { value: '[secret]' },
  });
  const watcher = tool.watch(env);
  onTestFinished(() => watcher.close());
  write(cwd, { '.hackerrc.json': { port: 4, db: { host: 'a' } } });
  const [next, changed] = await once(watcher, 'change');
  expect([next.settings.port, changed]).toEqual([2, ['db.host']]);
});
