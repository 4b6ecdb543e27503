// The files that node was given are relative to the folder that it started in, and the tool may have left that.
import fs from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { nodeRequire } from '../base/node/require';
import { FIRST_FOLDER } from '../base/node/runtime';
import { codeOf } from '../base/values';
import { flagName } from './arguments';

const REQUIRES = ['-r', '--require'];
const IMPORTS = ['--import', '--loader', '--experimental-loader'];
const READS = ['--env-file', '--env-file-if-exists'];

/** This process's node flags, so written that they mean the same in the current folder. */
export function anchored(flags: readonly string[]): string[] {
  if (flags.length === 0) return [];
  // The shell's word helps only if the tool moved before it loaded us.
  const starts = [folderOfPreloads(), FIRST_FOLDER, process.env.PWD].filter((folder) => folder !== undefined);
  return flags.map((argument, index) => {
    const isValue = !argument.startsWith('-');
    const name = isValue ? (flags[index - 1] ?? '') : flagName(argument);
    const value = isValue ? argument : argument.slice(name.length + 1);
    const start = value ? starts.find((folder) => fileFor(name, value, folder)) : undefined;
    if (!start || start === process.cwd()) return argument;
    return `${isValue ? '' : `${name}=`}${fileFor(name, value, start)}`;
  });
}

/** Node loads `--require` modules for a parent whose search path starts in that folder. */
function folderOfPreloads(): string | undefined {
  const parent = Object.values(nodeRequire.cache).find((module) => module?.parent?.id === 'internal/preload')?.parent;
  return parent?.paths[0] && path.dirname(parent.paths[0]);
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
