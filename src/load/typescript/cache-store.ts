import fs from 'node:fs';
import path from 'node:path';

const MAX_BYTES = 32 * 1024 * 1024;
/** What the smallest entry takes on a disk. Counting in these bounds the number of entries too. */
const BLOCK = 4096;

/** How much may still be written to each folder before it has to be measured again. */
const room = new Map<string, number>();

/** Writes an entry by one rename, so that a parallel launch reads the old one or the new one. */
export function store(entry: string, text: string): void {
  const folder = path.dirname(entry);
  const size = onDisk(Buffer.byteLength(text));
  if (size > MAX_BYTES / 4) return;
  const known = room.get(folder) ?? 0;
  room.set(folder, (known < size ? prune(folder) : known) - size);

  const draft = `${entry}.${process.pid}.${Math.random().toString(36).slice(2)}`;
  try {
    fs.writeFileSync(draft, text, { mode: 0o600, flag: 'wx' });
    fs.renameSync(draft, entry);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Removes the oldest entries until a quarter of the limit is free, and returns how much is. */
function prune(folder: string): number {
  const entries = fs.readdirSync(folder).flatMap((name) => {
    const stats = fs.lstatSync(path.join(folder, name), { throwIfNoEntry: false });
    return stats?.isFile() ? { name, size: onDisk(stats.size), writtenAt: stats.mtimeMs } : [];
  });
  let free = MAX_BYTES - entries.reduce((sum, { size }) => sum + size, 0);
  for (const { name, size } of entries.sort((a, b) => a.writtenAt - b.writtenAt)) {
    if (free >= MAX_BYTES / 4) break;
    fs.rmSync(path.join(folder, name), { force: true });
    free += size;
  }
  return free;
}

function onDisk(bytes: number): number {
  return Math.ceil(bytes / BLOCK) * BLOCK;
}
