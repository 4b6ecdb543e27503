// The pipeline in the order of `run` and `explain`, which settle node flags before any config runs.
import type { Env } from '../base/types/options';
import { applyNodeFlags, type FlagOwner } from '../respawn/apply';
import { hostOf, type Launcher } from './launcher';
import { start } from './pipeline';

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
