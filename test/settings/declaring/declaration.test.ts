import { expect, test } from 'vitest';
import { Liftoff, project, setEnv, thrownBy } from '../../support/world';

test.each([
  [{ a: { type: 'int' } }, 'settings.a.type option must be one of boolean, number'],
  [{ a: {} }, 'settings.a.type'],
  [{ a: 'string' }, 'settings.a option must be an object'],
  [{ a: { type: 'string', defualt: 1 } }, 'but has "defualt"'],
  [{ a: { type: 'number', default: '80' } }, 'settings.a.default option must be of type number, but is "80"'],
  [{ a: { type: 'string', default: 80 } }, 'settings.a.default option must be a string, but is 80'],
  [{ a: { type: 'string', list: true, default: 'x' } }, 'must be a list'],
  [{ a: { type: 'string', choices: ['x'], default: 'y' } }, 'must be one of x, but is "y"'],
  [{ a: { type: 'number', choices: ['x'] } }, 'settings.a.choices'],
  [
    { a: { type: 'string', short: 'p' }, b: { type: 'string', short: 'p' } },
    'settings.b.short option must be distinct from that of a',
  ],
  [{ a: { type: 'string', short: 'p', secret: true } }, 'settings.a.short'],
  [{ dbHost: { type: 'string' }, 'db.host': { type: 'string' } }, 'HACKER_DB_HOST'],
  [{ color: { type: 'boolean' }, noColor: { type: 'boolean' } }, '--no-color'],
  [{ db: { type: 'object' }, 'db.host': { type: 'string' } }, 'a value or a group'],
  [{ 'a.__proto__.b': { type: 'string' } }, 'a.__proto__.b'],
  [{ a: { type: 'string', schema: {} } }, 'Standard Schema'],
])('%j fails at construction', (settings, message) => {
  expect(thrownBy(() => new Liftoff({ name: 'hacker', settings }))).toMatchObject({
    code: 'LIFTOFF_INVALID_OPTION',
    message: expect.stringContaining(message),
  });
});

test('a source without load or folder fails at construction', () => {
  expect(() => new Liftoff({ name: 'hacker', settings: {}, sources: [{ name: 'a' }] })).toThrow('The sources option');
});

test('a change to the declarations after construction counts in the next launch', () => {
  setEnv({ SITE_PORT: '3', OTHER_HOST: 'other' });
  const settings = { port: { type: 'number', default: 1, env: ['PORT_OF_SITE'] } };
  const app = new Liftoff({ name: 'hacker', settings });
  const cwd = project();
  const values = () => app.buildEnvironment({ cwd }).settings;
  expect(values()).toEqual({ port: 1 });
  settings.port.default = 2;
  expect(values()).toEqual({ port: 2 });
  settings.port.env.push('SITE_PORT');
  expect(values()).toEqual({ port: 3 });
  settings.host = { type: 'string', default: 'here' };
  expect(values()).toEqual({ port: 3, host: 'here' });
  expect(new Liftoff({ name: 'other', settings }).buildEnvironment({ cwd }).settings.host).toBe('other');
  settings.host.type = 'text';
  expect(values).toThrow('settings.host.type');
});

test.each([
  ['outDir', 'out-dir'],
  ['db.poolSize', 'db-pool-size'],
  ['parseHTMLFiles', 'parse-html-files'],
  ['userIDs', 'user-ids'],
  ['s3Bucket', 's3-bucket'],
  ['log__level', 'log-level'],
])('the flag of %s is --%s', (key, name) => {
  const [flag] = new Liftoff({ name: 'hacker', settings: { [key]: { type: 'string' } } }).describeFlags();
  expect(flag.name).toBe(name);
});
