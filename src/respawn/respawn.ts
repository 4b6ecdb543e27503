import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Report } from '../base/context';
import { FIRST_FOLDER } from '../base/runtime';
import type { Options } from '../base/types';
import { areInEffect } from './active-flags';
import { beforeTerminator, flagName, NO_RESPAWNING } from './arguments';
import { continueIn } from './child';
import { RESPAWN_MARKER } from './marker';
import { sortArguments } from './sort-arguments';

const TAKE_FILES = [
  '-r',
  '--require',
  '--import',
  '--loader',
  '--experimental-loader',
  '--env-file',
  '--env-file-if-exists',
];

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
    args: [...forced.map(fromCurrentFolder), ...(forNode.flat() as string[]), ...process.argv.slice(1, 2), ...forTool],
    marker: [RESPAWN_MARKER, String(process.pid)],
    mode,
    announce: (child) => report('respawn', announced, child),
  });
  return undefined;
}

/** A path that the tool forces is meant from the folder that it has moved to, which the new process does not start in. */
function fromCurrentFolder(argument: string, index: number, all: readonly string[]): string {
  if (process.cwd() === FIRST_FOLDER) return argument;
  const isValue = !argument.startsWith('-');
  const name = isValue ? (all[index - 1] ?? '') : flagName(argument);
  const value = isValue ? argument : argument.slice(name.length + 1);
  const isFile = name.startsWith('--env-file') ? value !== '' : value.startsWith('.');
  if (!isFile || !TAKE_FILES.includes(name)) return argument;
  const file = name === '--import' || name.endsWith('loader') ? pathToFileURL(value).href : path.resolve(value);
  return isValue ? file : `${name}=${file}`;
}
