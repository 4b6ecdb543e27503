// The folder of the cache, which is the user's alone. Whatever is wrong with an entry or with it, the answer is a miss.
import fs from 'node:fs';
import path from 'node:path';
import { cacheFolder } from '../../base/node/standard-folders';
import { codeOf } from '../../base/values';
import { remembered, rememberedValue } from '../../base/remembered';
import { checksum } from './checksum';
import { store, type Space } from './store';

const CHECKSUM_BYTES = 4;
const WRITABLE_BY_OTHERS = 0o022;

/** There is one for the process, since all its launchers share the folder. */
const space: Space = { inUse: new Set(), room: 0, dropped: new Set(), isOutgrown: false };

const ownFolder = rememberedValue(() => {
  const above = cacheFolder();
  return process.env.LIFTOFF_CACHE !== '0' && path.isAbsolute(above) ? path.join(above, 'liftoff-ts') : undefined;
});

const isReadable = remembered((folder) => fs.existsSync(folder) && isPrivate(fs.lstatSync(folder)));
const isWritable = remembered(makePrivate);

/** An entry is named by a hash of its `slot`. Two slots that share a name only miss. */
export function readEntry(slot: string): Buffer | undefined {
  return unlessUnusable(() => {
    const folder = ownFolder();
    if (!folder || !isReadable(folder)) return undefined;
    const name = nameOf(slot);
    space.inUse.add(name);
    const entry = readIfPrivate(folder + path.sep + name);
    const contents = entry?.subarray(CHECKSUM_BYTES);
    return contents && entry?.readInt32LE() === checksum(contents) ? contents : undefined;
  });
}

export function writeEntry(slot: string, contents: () => Buffer): void {
  unlessUnusable(() => {
    const folder = ownFolder();
    if (!folder || !isWritable(folder)) return;
    const name = nameOf(slot);
    space.inUse.add(name);
    const entry = Buffer.concat([Buffer.alloc(CHECKSUM_BYTES), contents()]);
    entry.writeInt32LE(checksum(entry.subarray(CHECKSUM_BYTES)));
    store(folder, name, entry, space);
  });
}

function nameOf(slot: string): string {
  return (checksum(Buffer.from(slot)) >>> 0).toString(16);
}

/** The open file is checked, since whoever may write to a folder above could swap ours at any moment. */
function readIfPrivate(entry: string): Buffer | undefined {
  const descriptor = fs.openSync(entry, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  try {
    const stats = fs.fstatSync(descriptor);
    if (!stats.isFile() || !isPrivate(stats)) return undefined;
    const bytes = Buffer.allocUnsafe(stats.size);
    return bytes.subarray(0, fs.readSync(descriptor, bytes));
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
    if (codeOf(error) !== undefined) return undefined;
    throw error;
  }
}
