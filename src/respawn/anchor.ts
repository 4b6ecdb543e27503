// The files that node was given are relative to the folder that it started in, and the tool may have left that.
import fs from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { nodeRequire } from '../base/node/require';
import { FIRST_FOLDER, valuesOfFlag } from '../base/node/runtime';
import { codeOf } from '../base/values';
import { flagName } from './arguments';

const REQUIRES = ['-r', '--require'];
const IMPORTS = ['--import', '--loader', '--experimental-loader'];
const READS = ['--env-file', '--env-file-if-exists'];

/** This process's node flags, so written that they mean the same in the current folder. */
export function anchored(flags: readonly string[]): string[] {
  if (flags.length === 0) return [];
  // PWD helps only if the tool moved before it loaded us.
  const likely = [FIRST_FOLDER, process.env.PWD].filter((folder) => folder !== undefined);
  const starts = [folderOfPreloads(likely), ...likely].filter((folder) => folder !== undefined);
  return flags.map((argument, index) => {
    const isValue = !argument.startsWith('-');
    const name = isValue ? (flags[index - 1] ?? '') : flagName(argument);
    const value = isValue ? argument : argument.slice(name.length + 1);
    const start = value ? starts.find((folder) => fileFor(name, value, folder)) : undefined;
    if (!start || start === process.cwd()) return argument;
    return `${isValue ? '' : `${name}=`}${fileFor(name, value, start)}`;
  });
}

/** A folder from which each `--require` leads to a file that has been loaded. */
function folderOfPreloads(likely: readonly string[]): string | undefined {
  const requests = valuesOfFlag(REQUIRES);
  if (requests.length === 0) return undefined;
  // A module's search paths are the node_modules of each folder above it.
  const searchPaths = Object.values(nodeRequire.cache).flatMap((module) => module?.paths ?? []);
  const isLoaded = (file: string | undefined): boolean => file !== undefined && file in nodeRequire.cache;
  return [...new Set([...likely, ...searchPaths.map((each) => path.dirname(each))])].find((folder) =>
    requests.every((request) => isLoaded(resolved(request, folder))),
  );
}

function fileFor(name: string, value: string, folder: string): string | undefined {
  if (REQUIRES.includes(name)) return resolved(value, folder);
  const file = path.resolve(folder, value);
  if (!fs.existsSync(file)) return undefined;
  if (IMPORTS.includes(name) && value.startsWith('.')) return pathToFileURL(file).href;
  return READS.includes(name) ? file : undefined;
}

function resolved(request: string, folder: string): string | undefined {
  try {
    return Module.createRequire(path.join(folder, path.sep)).resolve(request);
  } catch (error) {
    if (codeOf(error) === 'MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}
