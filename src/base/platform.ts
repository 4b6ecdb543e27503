// Everything that differs between Linux, macOS and Windows is decided here.
import path from 'node:path';
import { onDemand } from './on-demand';

const osModule = onDemand<typeof import('node:os')>(() => require('node:os'));

export const IS_WINDOWS = process.platform === 'win32';

export const FOLDS_CASE = IS_WINDOWS || process.platform === 'darwin';

export function homeFolder(): string {
  return (!IS_WINDOWS && process.env.HOME) || osModule().homedir();
}

/** The folder that a variable names. By the XDG rules, a relative path counts as none. */
function folderIn(variable: string): string | undefined {
  const folder = process.env[variable];
  return folder && path.isAbsolute(folder) ? folder : undefined;
}

/** Where the user's programs keep their caches. */
export function cacheFolder(): string {
  const chosen = folderIn('XDG_CACHE_HOME');
  if (chosen) return chosen;
  if (IS_WINDOWS) return folderIn('LOCALAPPDATA') ?? path.join(homeFolder(), 'AppData', 'Local');
  return path.join(homeFolder(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}
