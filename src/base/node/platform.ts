// Everything that differs between Linux, macOS and Windows is decided here.
import path from 'node:path';
import { currentVariables } from './variables';

export const IS_WINDOWS = process.platform === 'win32';

/** Whether two names that differ only in letter case are one file. */
export const FOLDS_CASE = IS_WINDOWS || process.platform === 'darwin';

export function homeFolder(variables = currentVariables()): string {
  return variables[IS_WINDOWS ? 'USERPROFILE' : 'HOME'] || process.getBuiltinModule('node:os').homedir();
}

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

/** A name or a path in the form in which to compare it. */
export function folded(name: string): string {
  return FOLDS_CASE ? name.toLowerCase() : name;
}

export function isInside(file: string, folder: string): boolean {
  return folded(file).startsWith(folded(path.join(folder, path.sep)));
}

/** To a glob library a backslash is an escape. On Windows people mean it as a separator. */
export function withSlashes(pattern: string): string {
  return IS_WINDOWS ? pattern.replaceAll('\\', '/') : pattern;
}

/** The errors by which Windows says that another process has a file open, or is deleting it. They pass. */
export function busyCodes(): string[] {
  return IS_WINDOWS ? ['EPERM', 'EBUSY', 'EACCES'] : [];
}

/** The process's variables as they are now. On Windows their names have no letter case, which a copy would lose. */
export function copyOfVariables(): NodeJS.ProcessEnv {
  return IS_WINDOWS ? process.env : { ...process.env };
}
