// Finds where in the user's own files a script went wrong, from what the error itself says.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { isOwnFile, OWN_FILE } from '../../base/node/require';
import { isString, messageOf } from '../../base/values';
import type { Place } from '../../data/position';
import { isFile } from '../../discover/folders';
import { isInPackages } from '../../discover/packages';

/** The user's places that an error names, innermost first. */
export function placesOf(error: unknown, config: string): Place[] {
  const { stack } = Object(error) as { stack?: unknown };
  if (!isString(stack)) return [];
  const places = [...headingOf(stack), ...framesOf(stack.replace(messageOf(error), ''))];
  // What follows the last frame of our entry file is the tool that called us.
  const end = places.findLastIndex(({ file }) => file === OWN_FILE);
  const others = places.slice(0, end === -1 ? undefined : end).filter(({ file }) => isFile(file) && !isLauncher(file));
  // A package is at fault only if its own text is, or if it is the config's. Otherwise the call to it is.
  const isUsers = ({ file }: Place): boolean => !isInPackages(file) || isInPackages(config);
  return others.filter((place, index) => isUsers(place) || (index === 0 && headingOf(stack).length > 0));
}

/** Node starts the stack of a syntax error with the place, the line, and a caret under it. */
function headingOf(stack: string): Place[] {
  const [, name, line, indent] = /^(.+):(\d+)\n.*\n([ \t]*)\^*\n/.exec(stack) ?? [];
  return name ? [{ file: asPath(name), line: Number(line), column: (indent?.length ?? 0) + 1 }] : [];
}

function framesOf(stack: string): Place[] {
  const frames = stack.matchAll(/^ +at (?:async )?(?:(?![\\/]|file:|\w:\\).*? \()?(.+?):(\d+):(\d+)\)?$/gm);
  return Array.from(frames, ([, name = '', line, column]) => ({
    file: asPath(name),
    line: Number(line),
    column: Number(column),
  }));
}

function asPath(name: string): string {
  return name.startsWith('file:///') ? fileURLToPath(name) : name;
}

/** Whether a file only leads to the script: the tool's bin, this package or Yarn's loader. */
function isLauncher(file: string): boolean {
  return file === process.argv[1] || isOwnFile(file) || isYarns(file);
}

/** Yarn's Plug'n'Play keeps its loader in the project, and every `require` passes through it. */
function isYarns(file: string): boolean {
  return path.basename(file).startsWith('.pnp.');
}
