import type { Report } from '../base/context';
import type { Options } from '../base/types/options';
import { areInEffect } from './active-flags';
import { beforeTerminator, NO_RESPAWNING } from './arguments';
import { continueIn } from './child';
import { RESPAWN_MARKER } from './marker';
import { sortArguments } from './sort-arguments';

interface Request {
  forced: readonly string[];
  /** The names of the typed flags that belong to node. */
  taken: readonly string[];
  mode: Options['respawn'];
}

/** Starts the tool again under the node flags that it lacks. If it lacks none, returns its argv instead. */
export function respawnIfNeeded({ forced, taken, mode }: Request, report: Report): string[] | undefined {
  const args = process.argv.slice(2);
  const { forNode, forTool } = sortArguments(args, taken);
  const flags = [...forced, ...(forNode.flat() as string[])];
  if (beforeTerminator(args).includes(NO_RESPAWNING) || areInEffect(flags)) {
    return [...process.argv.slice(0, 2), ...forTool];
  }
  // gulp prints this list, and liftoff gave it the typed flags last to first.
  const announced = [...forced, ...(forNode.toReversed().flat() as string[])];
  continueIn({
    args: [...flags, ...process.argv.slice(1, 2), ...forTool],
    marker: [RESPAWN_MARKER, String(process.pid)],
    mode,
    announce: (child) => report('respawn', announced, child),
  });
  return undefined;
}
