import { once } from 'node:events';
import { expect, test } from 'vitest';
import { envIn, Liftoff, project, setEnv, write } from '../support/world';

const text = { type: 'string', default: 'none' };
const settings = { host: text, user: text, level: text, out: { type: 'path', default: '~/out' } };
const at = (home, more) => ({ HOME: home, USERPROFILE: home, ...more });

test("a launch sees none of the process's variables, nor its home", async () => {
  write(process.env.HOME, { '.hackerrc.json': { host: 'mine' } });
  setEnv({ HACKER_LEVEL: 'real', WHO: 'me', HACKER_ENV: 'real' });
  const home = project({ 'xdg/hacker/config.json': { user: '${WHO}', $env: { ci: { level: 'ci' } } } });
  const variables = at(home, { WHO: 'test', NODE_ENV: 'ci', XDG_CONFIG_HOME: `${home}/xdg` });
  const app = new Liftoff({ name: 'hacker', settings });
  const expected = { host: 'none', user: 'test', level: 'ci', out: `${home}/out` };
  const env = await app.prepareAsync({ cwd: project(), variables });
  expect(env.settings).toEqual(expected);
  expect((await app.settingsFor(env, `${project()}/a.js`)).settings).toEqual(expected);
  expect((await app.explain({ cwd: project(), variables })).settings.user.value).toBe('test');
  expect((await app.prepareAsync({ cwd: project() })).settings).toMatchObject({ host: 'mine', level: 'real' });
});

test('a launch below the real home passes over its files, and takes any value as text', () => {
  const real = write(process.env.HOME, { '.hackerrc.json': { host: 'mine' }, 'repository/': '' });
  const variables = at(project(), { HACKER_USER: 2 });
  expect(envIn(`${real}/repository`, { settings }, { variables }).settings).toMatchObject({ host: 'none', user: '2' });
});

test('launches that wait side by side each keep their own', async () => {
  const sources = [{ name: 'slow', load: () => new Promise((resolve) => setTimeout(resolve, 5, {})) }];
  const app = new Liftoff({ name: 'hacker', settings, sources });
  const homes = [project(), project()];
  const envs = await Promise.all(homes.map((home) => app.prepareAsync({ cwd: project(), variables: at(home) })));
  expect(envs.map((env) => env.settings.out)).toEqual(homes.map((home) => `${home}/out`));
});

test('they give the home of configFiles too', () => {
  const home = project({ '.hacker.json': { a: 1 } });
  const configFiles = [{ name: '.hacker', path: '~' }];
  expect(envIn(project(), { configFiles }, { variables: at(home) }).config).toEqual([{ a: 1 }]);
});

test('watch keeps them', async () => {
  const home = project({ '.hackerrc.json': { host: 'a' } });
  const app = new Liftoff({ name: 'hacker', settings });
  const watcher = app.watch(await app.prepareAsync({ cwd: project(), variables: at(home, { HACKER_USER: 'test' }) }));
  write(home, { '.hackerrc.json': { host: 'b' } });
  const [env] = await once(watcher, 'change').finally(() => watcher.close());
  expect(env.settings).toMatchObject({ host: 'b', user: 'test' });
});
