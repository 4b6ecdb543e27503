import type { Report } from '../base/context';
import { onDemand } from '../base/node/on-demand';
import type { FlagsCallback, ForcedFlags, Options } from '../base/types/options';
import { isString, toList } from '../base/values';
import { flagName, foreignFlags, NO_RESPAWNING } from './arguments';
import { wasRespawned } from './marker';

const respawnModule = onDemand(() => import('./respawn'));

export interface FlagOwner extends Pick<Options, 'ownFlags' | 'respawn'> {
  handleFlags(callback: FlagsCallback): void;
}

/** Calls `proceed`, never in this tick, with the tool's own argv; or respawns, and then never calls it. */
export function applyNodeFlags(
  tool: FlagOwner,
  forcedFlags: ForcedFlags,
  report: Report,
  proceed: (argv: string[]) => void,
): void {
  if (wasRespawned()) return process.nextTick(proceed, [...process.argv]);
  const forced = toList(forcedFlags).filter(isString).filter(Boolean);
  const typed = foreignFlags(process.argv.slice(2), tool.ownFlags);
  // `decide` would say the same, once V8 had compiled it.
  if (forced.length + typed.length === 0) return process.nextTick(() => proceed([...process.argv]));

  const decide = (error?: unknown, known?: readonly string[]): void => {
    if (error) throw error as Error;
    const knownNames = new Set(known?.map(flagName));
    const taken = typed.filter((name) => knownNames.has(name));
    if (forced.length + taken.length === 0 && !typed.includes(NO_RESPAWNING)) return proceed([...process.argv]);
    const argv = respawnModule().respawnIfNeeded({ forced, taken, mode: tool.respawn }, report);
    if (argv) proceed(argv);
  };
  if (typed.length === 0) process.nextTick(decide);
  else tool.handleFlags((error, known) => process.nextTick(decide, error, known));
}
