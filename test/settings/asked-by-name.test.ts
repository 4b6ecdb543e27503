import os from 'node:os';
import { expect, test } from 'vitest';
import { Liftoff, node, project, script, setEnv, thrownBy } from '../support/world';

const settings = { db: { type: 'string' } };

function warningsOf(cwd, given, options = {}) {
  const messages = [];
  new Liftoff({ name: 'hacker', settings, ...options })
    .on('warning', ({ message }) => messages.push(message))
    .buildEnvironment({ cwd, ...given });
  return messages;
}

test.each([
  [{ settings }, 'prod.jsno', 'does not exist'],
  [{ settings }, 'folder', 'is not a regular file'],
  [{ settings, configFiles: ['.hackerrc.json'] }, 'prod.jsno', 'does not exist'],
  [{ configFiles: ['.hackerrc.json'] }, 'prod.jsno', 'does not exist'],
])('with no main config and %j, the configPath %s is an error', (options, name, words) => {
  const cwd = project({ '.hackerrc.json': { db: 'dev' }, 'folder/': '' });
  const app = new Liftoff({ name: 'hacker', configName: false, ...options });
  expect(thrownBy(() => app.buildEnvironment({ cwd, configPath: `${cwd}/${name}` }))).toMatchObject({
    code: 'LIFTOFF_USAGE',
    message: `The config file ${words}: ${cwd}/${name}`,
  });
});

test('a cwd that is no folder is a warning for a tool with settings, and for no other', () => {
  const root = project({ 'a.js': '' });
  expect(warningsOf(`${root}/pakages`)).toEqual([expect.stringContaining('pakages does not exist')]);
  expect(warningsOf(`${root}/a.js`)).toEqual([expect.stringContaining('a.js is not a folder')]);
  expect(warningsOf(`${root}/pakages`, {}, { settings: undefined })).toEqual([]);
});

test.each([
  ['a section', { '.hackerrc.yaml': '$env: { production: { db: live } }' }],
  ["a base's section", { '.hackerrc.yaml': 'extends: ./base', 'base.yaml': '$env: { production: {} }' }],
  ['a sibling', { '.hackerrc.production.yaml': 'db: live' }],
  ['a sibling with no extension', { '.hackerrc': 'db: dev', '.hackerrc.production': 'db: live' }],
  ['a .env file', { '.env.production.local': 'HACKER_DB=live' }],
])('a profile is known by %s, and a mistyped one is a warning', (_, files) => {
  const cwd = project({ 'package.json': {}, ...files });
  const warned = (profiles) => warningsOf(cwd, { profiles }, { dotenv: 'cascade' });
  expect(warned('production')).toEqual([]);
  expect(warned(['production', 'qa'])).toEqual([]);
  expect(warned('prod')).toEqual(['No settings file has the profile "prod". Did you mean "production"?']);
  expect(warned('prodution')).toEqual(['No settings file has the profile "prodution". Did you mean "production"?']);
});

test('a profile is no warning if a variable names it, or if code is told it', () => {
  const files = { '.hackerrc.production.yaml': 'db: live' };
  const load = () => ({});
  const withFunction = {
    ...files,
    'hacker.config.cjs': 'module.exports = ({ profiles } = {}) => ({ db: profiles[0] });',
  };
  expect(warningsOf(project(files), { profiles: 'prod' }, { sources: [{ name: 'server', load }] })).toEqual([]);
  expect(
    warningsOf(project({ ...withFunction, 'hacker.config.production.cjs': 'exports.db = "a";' }), { profiles: 'prod' }),
  ).toEqual([]);
  setEnv({ NODE_ENV: 'prod' });
  expect(warningsOf(project(files))).toEqual([]);
});

test('a source may change the situation that it is told', () => {
  const load = (situation) => ({ db: Object.assign(situation, { profiles: ['dev'] }).profiles[0] });
  const app = new Liftoff({ name: 'hacker', settings, sources: [{ name: 'server', load }] });
  expect(app.buildEnvironment({ cwd: project() }).settings.db).toBe('dev');
});

test.each([{}, { configFiles: ['.hackerrc.json'] }])('with %j, the null device means no project file', (options) => {
  const cwd = project({ '.hackerrc.json': { db: 'dev' }, '.hackerrc.ci.json': { db: 'ci' } });
  const bin = script(`const settings = { db: { type: 'string' }, out: { type: 'path', default: 'dist' } };
    new Liftoff({ name: 'hacker', configName: false, settings, ...${JSON.stringify(options)} })
      .run((env) => console.log(JSON.stringify(env.settings)));`);
  expect(node([bin, '--config', os.devNull], { cwd, env: { HACKER_ENV: 'ci' } })).toMatchObject({
    stdout: `${JSON.stringify({ out: `${cwd}/dist` })}\n`,
    stderr: '',
  });
});
