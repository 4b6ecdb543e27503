import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { has, read } from '../support/world';
import { habitat, outerEnv, readmeEntry } from './habitat';

describe.runIf((has('wine') && has('micromamba')) || process.env.CI)('under Wine', () => {
  const { overrides, devDependencies } = readmeEntry('overrides');
  const place = habitat({
    'package.json': { devDependencies: { ...devDependencies, gulp: '5' }, overrides },
    'windows.cjs': read(import.meta.dirname, 'windows.cjs'),
  });
  const drive = `${place.root}/wine/drive_c`;
  const env = {
    ...outerEnv(),
    WINEPREFIX: `${place.root}/wine`,
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree=;mshtml=;winedbg.exe=d',
  };

  /** Windows Node cannot write to a pipe of Linux's, so its output goes to a file. */
  function wine(args, cwd) {
    const log = fs.openSync(`${place.root}/log`, 'w');
    const { status } = spawnSync('wine', args, { cwd, env, stdio: ['ignore', log, log], timeout: 500_000 });
    fs.closeSync(log);
    const output = read(place.root, 'log');
    expect(status, output).toBe(0);
    return output;
  }

  beforeAll(() => {
    wine(['wineboot', '--init']);
    wine(['winecfg', '-v', 'win10']);
    // Wine shows no symlinks, and the tests must run on C:.
    fs.cpSync(place.cwd, `${drive}/site`, { recursive: true, dereference: true });
  });
  afterAll(() => spawnSync('wineserver', ['--kill'], { env }));

  // Node 24 does not start under Wine 8.
  test.each([20, 22])('Windows Node %i passes windows.cjs', (version) => {
    const source = ['--override-channels', '--channel', 'conda-forge', '--platform', 'win-64'];
    place.run('micromamba', ['create', '--yes', '--prefix', `${drive}/node${version}`, ...source, `nodejs=${version}`]);
    const exe = `C:\\node${version}\\node.exe`;
    expect(wine([exe, '--test-reporter=tap', 'windows.cjs'], `${drive}/site`)).toMatch(/# pass [1-9]\d*\r?\n# fail 0/);
  });
});
