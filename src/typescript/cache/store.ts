// Writes to the cache, and keeps it within its size.
import fs from 'node:fs';
import path from 'node:path';

const MAX_BYTES = 32 * 1024 * 1024;
/** What the smallest entry takes on a disk. Counting in these bounds the number of entries too. */
const BLOCK = 4096;

/** What this process knows of the cache folder. */
export interface Space {
  /** The entries that it has read or written, which it must not drop to make room. */
  inUse: Set<string>;
  /** How much may be written before the folder has to be measured again. */
  room: number;
  dropped: Set<string>;
  /** Whether the project needs more than the cache holds. To drop more would only drop what it needs next. */
  isOutgrown: boolean;
}

/** Writes an entry by one rename, so that a parallel launch reads the old one or the new one. */
export function store(folder: string, name: string, bytes: Buffer, space: Space): void {
  const entry = path.join(folder, name);
  if (bytes.length > MAX_BYTES / 4) return;
  const growth = onDisk(bytes.length) - onDisk(fs.lstatSync(entry, { throwIfNoEntry: false })?.size ?? 0);
  if (growth > 0 && !takeRoom(folder, name, growth, space)) return;

  const draft = `${entry}.${process.pid}.${Math.random().toString(36).slice(2)}`;
  try {
    fs.writeFileSync(draft, bytes, { mode: 0o600, flag: 'wx' });
    fs.renameSync(draft, entry);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}

function takeRoom(folder: string, name: string, size: number, space: Space): boolean {
  space.isOutgrown ||= space.dropped.has(name);
  if (space.room < size && !space.isOutgrown) prune(folder, space, size);
  space.isOutgrown ||= space.room < size;
  if (space.room < size) return false;
  space.room -= size;
  return true;
}

/** If the folder is too full, drops the oldest entries that are not in use until an eighth of it is free. */
function prune(folder: string, space: Space, needed: number): void {
  const entries = fs.readdirSync(folder).flatMap((name) => {
    const stats = fs.lstatSync(path.join(folder, name), { throwIfNoEntry: false });
    return stats?.isFile() ? { name, size: onDisk(stats.size), writtenAt: stats.mtimeMs } : [];
  });
  space.room = MAX_BYTES - entries.reduce((sum, { size }) => sum + size, 0);
  if (space.room >= needed) return;
  for (const { name, size } of entries.sort((a, b) => a.writtenAt - b.writtenAt)) {
    if (space.room >= Math.max(needed, MAX_BYTES / 8)) break;
    if (space.inUse.has(name)) continue;
    fs.rmSync(path.join(folder, name), { force: true });
    space.dropped.add(name);
    space.room += size;
  }
}

function onDisk(bytes: number): number {
  return Math.ceil(bytes / BLOCK) * BLOCK;
}
