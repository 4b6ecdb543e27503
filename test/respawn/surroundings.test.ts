import path from 'node:path';
import { expect, test } from 'vitest';
import { node, printedBy, project, ROOT, script } from '../support/world';

test('relative paths in node flags survive a chdir before the respawn', () => {
  const cwd = project({ 'a.cjs': 'globalThis.a = 1;', vars: 'B=2', 'sub/c.cjs': 'globalThis.c = 3;' });
  const bin = script(`
    const app = new Liftoff({ name: 'hacker' });
    app.prepare({}, (env) => {
      if (!process.cwd().endsWith('sub')) process.chdir('sub');
      app.execute(env, ['--require', './c.cjs'], () => console.log(JSON.stringify([a, process.env.B, c, process.cwd()])));
    });`);
  expect(printedBy(['--require', './a.cjs', '--env-file=vars', bin], { cwd })).toEqual([1, '2', 3, `${cwd}/sub`]);
});

test('they survive a chdir before this package is loaded, and nothing deprecated is used', () => {
  const cwd = project({
    'setup/a.cjs': 'globalThis.a = 1;',
    'sub/setup/a.cjs': 'globalThis.a = "the wrong one";',
    'bin.cjs': `
      if (!process.cwd().endsWith('sub')) process.chdir('sub');
      const app = new (require(${JSON.stringify(ROOT)}))({ name: 'hacker' });
      app.prepare({}, (env) => app.execute(env, ['--no-opt'], () => console.log(a)));`,
  });
  const { stdout, stderr } = node(['--pending-deprecation', '-r', './setup/a.cjs', 'bin.cjs'], { cwd });
  expect({ stdout, stderr }).toEqual({ stdout: '1\n', stderr: '' });
});

const PERMISSION = process.allowedNodeEnvironmentFlags.has('--permission')
  ? '--permission'
  : '--experimental-permission';

test.each([[[]], [['--allow-child-process']], [['--allow-fs-write=*']]])(
  'under the permission model with %j, a typed flag stops nothing, and require works',
  (more) => {
    const cwd = project({ 'hackerfile.ts': 'export default 1 as number;' });
    const bin = script(`
    const app = new Liftoff({ name: 'hacker', extensions: ['.ts'], v8flags: true });
    app.prepare({}, (env) => app.execute(env, (env, argv) => console.log(require(env.configPath).default, argv[2])));`);
    expect(node([PERMISSION, '--allow-fs-read=*', ...more, bin, '--mine'], { cwd })).toMatchObject({
      status: 0,
      stdout: '1 --mine\n',
    });
  },
);

test('under the permission model, the folders above the project need not be readable', () => {
  const cwd = project({ 'hackerfile.json': '1', '.hackerrc.yaml': 'port: 2' });
  const bin = script(
    `new Liftoff({ name: 'hacker', settings: { port: { type: 'number' } } }).run((env) => console.log(require(env.configPath), env.settings.port));`,
  );
  const readable = [cwd, path.dirname(bin), ROOT].map((folder) => `--allow-fs-read=${folder}/`);
  expect(node([PERMISSION, ...readable, bin], { cwd })).toMatchObject({ status: 0, stdout: '1 2\n' });
});
