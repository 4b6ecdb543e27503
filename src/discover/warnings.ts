import fs from 'node:fs';
import path from 'node:path';
import { LiftoffError } from '../base/liftoff-error';
import { messageOf } from '../base/values';

export function ambiguousConfig(
  used: string,
  ignored: readonly string[],
  advice = 'Keep only one of them.',
): LiftoffError {
  const message = `Using ${used} and ignoring ${ignored.join(', ')}. ${advice}`;
  return new LiftoffError('LIFTOFF_AMBIGUOUS_CONFIG', message, { path: used });
}

/** The warning for a file in a shared folder, unless it belongs to this user or to root. */
export function strangersConfig(folder: string, file: string): LiftoffError | undefined {
  const user = process.getuid?.();
  // For `.config/tool.json` it is `.config` that a stranger could have made.
  const { uid } = fs.lstatSync(path.join(folder, path.relative(folder, file).split(path.sep)[0] ?? ''));
  if (user === undefined || uid === user || uid === 0) return undefined;
  const message =
    `Skipped ${file}: anyone can write to ${folder}, and this belongs to another user (uid ${uid}). ` +
    'If you trust it, give its path explicitly.';
  return new LiftoffError('LIFTOFF_UNTRUSTED_CONFIG', message, { path: file });
}

export function badManifest(file: string, cause: unknown): LiftoffError {
  const message = `${file} cannot be read: ${messageOf(cause)}. Mend it, or install the package again.`;
  return new LiftoffError('LIFTOFF_BAD_MANIFEST', message, { path: file, cause });
}

export function noSuchConfig(file: string): LiftoffError {
  const problem = fs.existsSync(file) ? 'is not a regular file' : 'does not exist';
  return new LiftoffError('LIFTOFF_USAGE', `The config file ${problem}: ${file}`, { path: file });
}

export function missingFolder(cwd: string): LiftoffError {
  const problem = fs.existsSync(cwd) ? 'is not a folder' : 'does not exist';
  const message = `The working folder ${cwd} ${problem}. The settings of the folders above it are read instead.`;
  return new LiftoffError('LIFTOFF_INVALID_ARGUMENT', message, { path: cwd });
}

export function missingConfig(file: string): LiftoffError {
  const message = `The config file ${file} does not exist. The usual settings files are read instead.`;
  return new LiftoffError('LIFTOFF_UNUSED_CONFIG', message, { path: file });
}

export function notSettings(file: string, hasOwnPlaces: boolean): LiftoffError {
  const advice = hasOwnPlaces
    ? 'This tool reads settings only from its own places.'
    : `For that, give it a data format's extension, or name it like ${path.parse(file).name}.config.js.`;
  const message = `${file} is taken for the main config, and no settings are read from it. ${advice}`;
  return new LiftoffError('LIFTOFF_UNUSED_CONFIG', message, { path: file });
}
