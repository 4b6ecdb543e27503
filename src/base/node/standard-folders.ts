// Where each system keeps caches and settings.
import path from 'node:path';
import { homeFolder, IS_WINDOWS } from './platform';
import { currentVariables } from './variables';

/** The folder that a variable names. By the XDG rules, a relative path counts as none. */
function folderIn(variable: string, variables = currentVariables()): string | undefined {
  const folder = variables[variable];
  return folder && path.isAbsolute(folder) ? folder : undefined;
}

/** Where the user's programs keep their caches. There is one for the process, whatever variables a launch has. */
export function cacheFolder(): string {
  const chosen = folderIn('XDG_CACHE_HOME', process.env);
  if (chosen) return chosen;
  if (IS_WINDOWS)
    return folderIn('LOCALAPPDATA', process.env) ?? path.join(homeFolder(process.env), 'AppData', 'Local');
  return path.join(homeFolder(process.env), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}

/** The folders for a tool's settings that are the user's own, in order of preference. */
export function userConfigFolders(): string[] {
  const xdg = folderIn('XDG_CONFIG_HOME') ?? path.resolve(homeFolder(), '.config');
  return IS_WINDOWS ? [xdg, folderIn('APPDATA') ?? path.join(homeFolder(), 'AppData', 'Roaming')] : [xdg];
}

/** The one folder in which cosmiconfig looks for a user's own config. */
export function globalConfigFolder(name: string): string {
  if (process.platform === 'darwin') return path.join(homeFolder(), 'Library', 'Preferences', name);
  return path.join(userConfigFolders().at(-1) as string, name, IS_WINDOWS ? 'Config' : '');
}

/** In order of preference. On Windows, any user can make `\etc`, and a settings file may be code. */
export function systemConfigFolders(): string[] {
  const chosen =
    currentVariables()
      .XDG_CONFIG_DIRS?.split(path.delimiter)
      .filter((folder) => path.isAbsolute(folder)) ?? [];
  if (IS_WINDOWS) return chosen;
  return chosen.length > 0 ? [...chosen, '/etc'] : ['/etc', '/etc/xdg'];
}
