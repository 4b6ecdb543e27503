// A launch is: options → prepare → node flags → preloads → loader → the tool.
import { isPlainJavaScript } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import type { Env, ForcedFlags } from '../base/types/options';
import { applyNodeFlags, type FlagOwner } from '../respawn/apply';
import { hostOf, type Launcher } from './launcher';

const mainConfigModule = onDemand(() => import('../load/main-config'));
const preloadModule = onDemand(() => import('../load/preload'));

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

/** The step for node flags alone, which `run` takes first. Resolves to the tool's own argv, or respawns. */
export function takeNodeFlags(
  launcher: Launcher,
  known: readonly string[],
  ownFlags: readonly string[],
): Promise<string[]> {
  const owner: FlagOwner = { ownFlags, respawn: launcher.respawn, handleFlags: (callback) => callback(null, known) };
  return new Promise((resolve) => applyNodeFlags(owner, undefined, hostOf(launcher).report, resolve));
}

/** The rest of a launch whose node flags are in effect already, as `run` and `explain` have them. */
export async function prepareAndStart<Prepared extends { env: Env }>(
  launcher: Launcher,
  prepare: () => Promise<Prepared>,
): Promise<Prepared> {
  const prepared = await prepare();
  await new Promise<void>((resolve) => start(launcher, prepared.env, resolve));
  return prepared;
}
