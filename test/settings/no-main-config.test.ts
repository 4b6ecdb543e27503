import { expect, test } from 'vitest';
import { envIn, Liftoff, node, project, script } from '../support/world';

const settings = { port: { type: 'number', default: 1 } };
const options = { configName: false, settings };
const bin = (given) =>
  script(
    `new Liftoff({ name: 'hacker', ...${JSON.stringify(given)} }).run((env) => console.log(env.settings.port, env.configPath, env.cwd));`,
  );

test('no main config is looked for, or named in the schema', () => {
  const cwd = project({ 'hackerfile.js': '', '.js': '', 'sub/': '' });
  const env = envIn(`${cwd}/sub`, options);
  expect(env).toMatchObject({ cwd: `${cwd}/sub`, configPath: null, configBase: undefined, configNameSearch: [] });
  const { properties } = new Liftoff({ name: 'hacker', ...options }).jsonSchema();
  expect(Object.keys(properties).sort()).toEqual(['$env', '$schema', 'extends', 'port', 'preload']);
});

test.each([
  ['config/prod.ts', 'export default { port: 2 as number };'],
  ['hackerfile.js', 'exports.port = 2;'],
  ['.prod', 'port: 2'],
])('--config %s is the settings file', (name, text) => {
  const cwd = project({ [name]: text, '.hackerrc.json': { port: 3 } });
  expect(node([bin(options), '--config', name], { cwd })).toMatchObject({ stdout: `2 null ${cwd}\n`, stderr: '' });
});

test('configPath stands for the first of configFiles', () => {
  const cwd = project({ 'a.json': { port: 2 }, 'b.json': { port: 3 }, 'c.json': { port: 4 } });
  for (const more of [{ settings }, {}]) {
    const given = { configName: false, configFiles: ['a.json', 'b.json'], ...more };
    expect(envIn(cwd, given, { configPath: `${cwd}/c.json` }).config).toEqual([{ port: 4 }, { port: 3 }]);
  }
});

test('run has no flag for a config that nothing would read', () => {
  const flagsOf = (given) => node([bin(given), '--help']).stdout.match(/--(?:config|hackerfile)/g);
  expect(flagsOf(options)).toEqual(['--config']);
  expect(flagsOf({ configName: false })).toBeNull();
});
