// The compiler's output, kept between launches. Whatever is wrong with an entry or its folder, the answer is a miss.
import fs from 'node:fs';
import path from 'node:path';
import { onDemand } from '../../base/on-demand';
import { cacheFolder } from '../../base/platform';
import { codeOf } from '../../base/values';
import type { Compiled } from './types';

const cacheStoreModule = onDemand<typeof import('./cache-store')>(() => require('./cache-store'));

/** The build sets this from the versions of this package and of TypeScript, and from the compiler's own source. */
declare const COMPILER_ID: string;

const WRITABLE_BY_OTHERS = 0o022;

/** `key` is the whole input, as text. Comparing it is exact, and quicker than loading node:crypto to hash it. */
export function readCache(file: string, key: string): Compiled | undefined {
  return unlessUnusable(() => {
    const entry = entryFor(file);
    if (!entry || !fs.existsSync(entry) || !isPrivate(fs.lstatSync(path.dirname(entry)))) return undefined;
    const text = readIfPrivate(entry);
    const head = headOf(key);
    return text?.startsWith(head) ? (JSON.parse(text.slice(head.length)) as Compiled) : undefined;
  });
}

export function writeCache(file: string, key: string, compiled: Compiled): void {
  unlessUnusable(() => {
    const entry = entryFor(file);
    if (!entry || !makePrivate(path.dirname(entry))) return;
    cacheStoreModule().store(entry, headOf(key) + JSON.stringify(compiled));
  });
}

function headOf(key: string): string {
  return `${COMPILER_ID}\n${key}\n`;
}

/** One entry for each file, so that editing a file replaces its entry. Two files that share a name only miss. */
function entryFor(file: string): string | undefined {
  if (process.env.LIFTOFF_CACHE === '0') return undefined;
  const folder = cacheFolder();
  let hash = 0x811c9dc5;
  for (let index = 0; index < file.length; index++) hash = Math.imul(hash ^ file.charCodeAt(index), 0x01000193);
  return path.isAbsolute(folder) ? path.join(folder, 'liftoff-ts', (hash >>> 0).toString(16)) : undefined;
}

/** The open file is checked, since whoever may write to a folder above could swap ours at any moment. */
function readIfPrivate(entry: string): string | undefined {
  const descriptor = fs.openSync(entry, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  try {
    const stats = fs.fstatSync(descriptor);
    return stats.isFile() && isPrivate(stats) ? fs.readFileSync(descriptor, 'utf8') : undefined;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Makes the folder and its parent, but never a missing home, nor anything in another user's, as under sudo. */
function makePrivate(folder: string): boolean {
  for (const each of [path.dirname(folder), folder]) {
    if (fs.existsSync(each)) continue;
    const above = fs.statSync(path.dirname(each));
    const isShared = (above.mode & 0o1000) !== 0;
    if (!isOwn(above) && !isShared) return false;
    // If a parallel launch makes it first this throws, and the entry is left to that launch.
    fs.mkdirSync(each, { mode: 0o700 });
  }
  return isPrivate(fs.lstatSync(folder));
}

function isOwn({ uid }: fs.Stats): boolean {
  return !process.geteuid || uid === process.geteuid();
}

/** Windows has no owner or mode to check. There, the user's profile is private by its access list. */
function isPrivate(stats: fs.Stats): boolean {
  return !process.geteuid || (isOwn(stats) && (stats.mode & WRITABLE_BY_OTHERS) === 0);
}

/** A torn entry, a full disk and Node's permission model all cost time and nothing else. */
function unlessUnusable<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch (error) {
    if (codeOf(error) !== undefined || (error as Error).name === 'SyntaxError') return undefined;
    throw error;
  }
}
