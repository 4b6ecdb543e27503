import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { npm } from '../../scripts/npm.mjs';
import { cleanEnv, node, project, ROOT } from '../support/world';

function release(version, settings) {
  const bin = `#!/usr/bin/env node
    new (require(${JSON.stringify(ROOT)}))({ name: 'hacker', preferLocal: true, settings: ${settings} }).run((env, args) => {
      console.log('${version}', typeof gc, ...args);
      process.exitCode = 5;
    });`;
  const cwd = project({ 'package.json': { name: 'hacker', version, bin: 'bin.js' }, 'bin.js': bin });
  npm(['pack', '--silent'], { cwd, env: cleanEnv() });
  return `${cwd}/hacker-${version}.tgz`;
}

describe.each([
  ['npm', [process.env.npm_execpath, 'install', '--offline', '--no-audit']],
  ['pnpm', [`${ROOT}/node_modules/pnpm/bin/pnpm.cjs`, 'add', '--offline']],
])("in %s's layout", (_manager, [command, ...install]) => {
  test('a global bin hands over to the local version, once', () => {
    const prefix = project();
    npm(['install', '--global', '--offline', '--prefix', prefix, release('1.0.0', '{}')], {
      env: cleanEnv(),
    });
    const root = project({ 'package.json': {}, 'sub/': '' });
    execFileSync(process.execPath, [command, ...install, release('2.0.0', `{ fresh: { type: 'boolean' } }`)], {
      cwd: root,
      env: cleanEnv(),
    });
    const hacker = (cwd, ...args) => node([`${prefix}/bin/hacker`, ...args], { cwd });

    expect(hacker(`${root}/sub`, '--fresh', 'a', '--expose-gc')).toMatchObject({
      status: 5,
      stdout: '2.0.0 function a\n',
    });
    expect(hacker(prefix, '--cwd', root, '--version').stdout).toBe('2.0.0\n');
    expect(hacker(project(), '--version').stdout).toBe('1.0.0\n');
  });
});
