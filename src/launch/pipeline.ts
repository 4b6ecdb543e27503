// A launch is: options → prepare → node flags → preloads → loader → the tool.
import { isPlainJavaScript } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import type { Env, ForcedFlags } from '../base/types/options';
import { applyNodeFlags } from '../respawn/apply';
import { hostOf, type Launcher } from './launcher';

const mainConfigModule = onDemand<typeof import('../load/main-config')>(() => require('../load/main-config'));
const preloadModule = onDemand<typeof import('../load/preload')>(() => require('../load/preload'));

/** The rest of a launch whose env the tool has prepared itself. After a respawn, `done` is never called. */
export function execute(launcher: Launcher, env: Env, forcedFlags: ForcedFlags, done: (argv: string[]) => void): void {
  applyNodeFlags(launcher, forcedFlags, hostOf(launcher).report, (argv) => start(launcher, env, () => done(argv)));
}

/** Runs the preloads in order, then makes the main config loadable. */
export function start(launcher: Launcher, env: Env, done: () => void): void {
  const finish = (): void => {
    if (typeof env.configPath === 'string' && !isPlainJavaScript(env.configPath, launcher.extensions)) {
      mainConfigModule().makeLoadable(hostOf(launcher), env.configPath, env.cwd);
    }
    done();
  };
  if (env.preload.length === 0) return finish();
  preloadModule().preloadInOrder([...new Set(env.preload)], (name) => launcher.requireLocal(name, env.cwd), finish);
}
