// --cwd and --config.
import fs from 'node:fs';
import path from 'node:path';
import type { Host } from '../base/context';
import { LiftoffError } from '../base/liftoff-error';
import { isNullDevice } from '../base/node/platform';
import type { Env, PrepareOptions } from '../base/types/options';
import { isSameFile, statOf } from '../discover/folders';
import { ambiguousConfig, noSuchConfig, notSettings } from '../discover/warnings';
import { isNamedLikeMainConfig } from '../settings/declaring/names';

/** Where the shell's completion found the file, and failing that in `--cwd`. */
export function configPathOf(typed: string, cwd: string): string {
  return fs.existsSync(typed) ? typed : path.resolve(cwd, typed);
}

export function assertExists({ cwd, configPath }: PrepareOptions): void {
  if (cwd && !statOf(cwd)?.isDirectory()) {
    const problem = fs.existsSync(cwd) ? 'is not a folder' : 'does not exist';
    throw new LiftoffError('LIFTOFF_USAGE', `--cwd ${problem}: ${path.resolve(cwd)}`, { path: path.resolve(cwd) });
  }
  if (configPath && !fs.existsSync(configPath)) throw noSuchConfig(path.resolve(configPath));
}

/** Tells of a file that the user may have meant by `--config`, and that gave no settings. */
export function warnIfUnused(
  { tool, report }: Host,
  env: Env,
  { cwd, configPath = '' }: PrepareOptions,
  typed = '',
): void {
  if (isNullDevice(configPath)) return;
  const used = path.resolve(configPath);
  const other = path.resolve(cwd ?? '', typed);
  if (fs.existsSync(other) && !isSameFile(other, used))
    report('warning', ambiguousConfig(used, [other], 'Give an absolute path to choose.'));
  if (!tool.settings || isNamedLikeMainConfig(tool, used) || env.configFiles.includes(used)) return;
  report('warning', notSettings(used, Boolean(tool.configFiles)));
}
