import fs from 'node:fs';
import path from 'node:path';
import { comparable, homeFolder } from '../base/node/platform';
import type { PrepareOptions, StopAt } from '../base/types/options';
import { codeOf, isString } from '../base/values';

const FOLDER_NAMES = ['', '.', '..'];
const UNREACHABLE: readonly unknown[] = [
  'ENOENT',
  'ENOTDIR',
  'EACCES',
  'EPERM',
  'ELOOP',
  'ENAMETOOLONG',
  'ERR_ACCESS_DENIED',
];

/** Whether an error only says that a path cannot be reached, which for a search is an answer and not a fault. */
export function isUnreachable(error: unknown): boolean {
  return UNREACHABLE.includes(codeOf(error));
}

/** Under Node's permission model, even asking about a path outside the allowed ones throws. */
export function exists(file: string): boolean {
  try {
    return fs.existsSync(file);
  } catch (error) {
    if (isUnreachable(error)) return false;
    throw error;
  }
}

export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch (error) {
    // What `existsSync` refuses, such as a name with a null byte, does not exist either.
    if (isUnreachable(error) || !exists(file)) return undefined;
    throw error;
  }
}

export function isFile(file: string): boolean {
  return statOf(file)?.isFile() ?? false;
}

/** Whether a file has been written or moved since this process started, and so perhaps since Node read it. */
export function isNewerThanProcess(file: string): boolean {
  return isSinceStart(statOf(file));
}

/** The same for a symbolic link itself. */
export function isNewLink(file: string): boolean {
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  return Boolean(stats?.isSymbolicLink()) && isSinceStart(stats);
}

function isSinceStart(stats: fs.Stats | undefined): boolean {
  return (stats?.ctimeMs ?? 0) > Date.now() - process.uptime() * 1000;
}

export function realPathOf(file: string): string {
  return exists(file) ? fs.realpathSync(file) : file;
}

/** `path.join` for a normal folder and a plain name. Normalising at each folder adds 1.1 ms to a launch on Node 24. */
export function childOf(folder: string, name: string): string {
  return folder.endsWith(path.sep) ? folder + name : folder + path.sep + name;
}

/** A path without its extension. */
export function stemOf(file: string): string {
  return file.slice(0, file.length - path.extname(file).length);
}

export function isPlainName(stem: string): boolean {
  const hasFolder = stem.includes('/') || stem.includes(path.sep) || stem.includes(':');
  return !hasFolder && !FOLDER_NAMES.includes(stem);
}

/** `path.resolve` from a folder that is absolute and normal. */
export function pathFrom(folder: string, file: string): string {
  return isPlainName(file) ? childOf(folder, file) : path.resolve(folder, file);
}

export function expandHome(file: string): string {
  if (!file.startsWith('~')) return file;
  if (file.startsWith('~+')) return path.join(process.cwd(), file.slice(2));
  return path.join(homeFolder(), file.slice(1));
}

/** The folder that searches start from. Values of other types come from argument parsers, and count as not given. */
export function startingFolder({ cwd, configPath }: PrepareOptions): string {
  if (!cwd && isString(configPath)) return path.dirname(path.resolve(configPath));
  return isString(cwd) ? path.resolve(cwd) : process.cwd();
}

/** A folder and those above it, up to the root or to `stopAt`. */
export function* foldersUp(start: string, stopAt?: StopAt): Generator<string, void> {
  const isLast = stopAt === undefined ? undefined : isLastFolder(stopAt);
  for (let folder = start; ;) {
    yield folder;
    const above = path.dirname(folder);
    if (isLast?.(folder) || above === folder) return;
    folder = above;
  }
}

export function isLastFolder(stop: StopAt): (folder: string) => boolean {
  if (!isString(stop)) return stop;
  const real = comparable(realPathOf(path.resolve(expandHome(stop))));
  return (folder) => comparable(realPathOf(folder)) === real;
}

export function isSameFile(one: string, other: string): boolean {
  return comparable(realPathOf(one)) === comparable(realPathOf(other));
}

/** For a look at a file before it is run. One that cannot be read is empty, and running it will say why. */
export function readIfReachable(file: string): string {
  try {
    return isFile(file) ? fs.readFileSync(file, 'utf8') : '';
  } catch (error) {
    if (isUnreachable(error)) return '';
    throw error;
  }
}
