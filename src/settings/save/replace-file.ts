// The lock is a folder beside the file. Whoever has the only entry in it holds the lock, and that entry is also the
// new file: one rename both saves and unlocks, and a holder whose entry was taken as stale can no longer save.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { busyCodes } from '../../base/node/platform';
import { pause } from '../../base/pause';
import { codeOf } from '../../base/values';

const STALE_AFTER_MS = 10_000;
const WAIT_FOR_READERS_MS = 5_000;
const GIVE_UP_AFTER_MS = 30_000;

/** Replaces a file with what `produce` returns, while no other process can. `undefined` leaves the file alone. */
export function replaceFile(link: string, isPrivate: boolean, produce: () => Buffer | undefined): void {
  const file = targetOf(link);
  const lock = path.join(path.dirname(file), `.${path.basename(file)}.lock`);
  const deadline = Date.now() + GIVE_UP_AFTER_MS;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  while (!tryOnce(file, lock, isPrivate, produce)) {
    if (Date.now() > deadline) throw new Error(`other processes keep it locked. If none is running, remove ${lock}`);
    pause(1 + Math.random() * 15);
  }
}

function tryOnce(file: string, lock: string, isPrivate: boolean, produce: () => Buffer | undefined): boolean {
  const name = `${process.pid}@${host()}@${Math.random().toString(36).slice(2)}`;
  const entry = path.join(lock, name);
  unless(['EEXIST'], () => whenFree(() => fs.mkdirSync(lock)));
  let descriptor = unless(['ENOENT'], () => whenFree(() => fs.openSync(entry, 'wx', isPrivate ? 0o600 : 0o666)));
  if (descriptor === undefined) return false;
  try {
    const rivals = unless(['ENOENT'], () => fs.readdirSync(lock))?.filter((other) => other !== name);
    for (const rival of rivals ?? []) unless(busyCodes(), () => removeIfStale(lock, rival));
    if (rivals?.length !== 0) return false;
    const bytes = produce();
    if (!bytes) return true;
    copyAccess(file, descriptor);
    fs.writeFileSync(descriptor, bytes);
    fs.fsyncSync(descriptor);
    // Windows does not rename a file that is open. The test is "save waits for a reader that has the file open".
    fs.closeSync(descriptor);
    descriptor = undefined;
    return renamed(entry, file);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
    fs.rmSync(entry, { force: true });
    unless(['ENOENT', 'ENOTEMPTY', 'EEXIST', ...busyCodes()], () => fs.rmdirSync(lock));
  }
}

/** False if another process took the entry for stale and removed it. */
function renamed(entry: string, file: string): boolean {
  const rename = (): boolean => {
    whenFree(() => fs.renameSync(entry, file));
    return true;
  };
  return unless(['ENOENT'], rename) ?? false;
}

/** On Windows, a reader or a virus scanner that has a file open stops it from being replaced. */
function whenFree<T>(step: () => T): T {
  const deadline = Date.now() + WAIT_FOR_READERS_MS;
  for (;;) {
    try {
      return step();
    } catch (error) {
      if (!busyCodes().includes(String(codeOf(error))) || Date.now() > deadline) throw error;
      pause(1 + Math.random() * 15);
    }
  }
}

function removeIfStale(lock: string, entry: string): void {
  if (isStale(lock, entry)) fs.rmSync(path.join(lock, entry), { force: true });
}

function isStale(lock: string, entry: string): boolean {
  const [pid, owner] = entry.split('@');
  if (owner === host() && !isRunning(Number(pid))) return true;
  const stats = fs.statSync(path.join(lock, entry), { throwIfNoEntry: false });
  return stats !== undefined && Date.now() - stats.mtimeMs > STALE_AFTER_MS;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}

function copyAccess(file: string, descriptor: number): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  if (!old) return;
  // A rename would get round the file's own permissions, and would part it from its other names.
  fs.accessSync(file, fs.constants.W_OK);
  if (old.nlink > 1) throw new Error('it has other hard links, which would keep the old text');
  const { uid, gid } = fs.fstatSync(descriptor);
  if (uid !== old.uid || gid !== old.gid) fs.fchownSync(descriptor, old.uid, old.gid);
  fs.fchmodSync(descriptor, old.mode & 0o7777);
}

/** The file behind any links, which need not exist yet. */
function targetOf(file: string): string {
  const real = unless(['ENOENT'], () => fs.realpathSync(file));
  if (real !== undefined) return real;
  if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  return targetOf(path.resolve(fs.realpathSync(path.dirname(file)), fs.readlinkSync(file)));
}

function host(): string {
  return encodeURIComponent(os.hostname());
}

/** Runs a step in which these errors only mean that another process got there first. */
function unless<T>(codes: readonly unknown[], step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (codes.includes(codeOf(error))) return undefined;
    throw error;
  }
}
