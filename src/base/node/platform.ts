// What differs between Linux, macOS and Windows is decided here and in standard-folders.ts.
import path from 'node:path';
import { currentVariables } from './variables';

export const IS_WINDOWS = process.platform === 'win32';

/** Whether two names that differ only in letter case are one file. */
export const IGNORES_CASE = IS_WINDOWS || process.platform === 'darwin';

export function homeFolder(variables = currentVariables()): string {
  return variables[IS_WINDOWS ? 'USERPROFILE' : 'HOME'] || process.getBuiltinModule('node:os').homedir();
}

/** A name or a path in the form in which to compare it. */
export function comparable(name: string): string {
  return IGNORES_CASE ? name.toLowerCase() : name;
}

export function isInside(file: string, folder: string): boolean {
  return comparable(file).startsWith(comparable(path.join(folder, path.sep)));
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

type Execve = (file: string, args: string[], env: NodeJS.ProcessEnv) => never;

/** `process.execve` came in 22.15 and 23.11 (nodejs/node#56496). It does not work on Windows. */
export const execve = IS_WINDOWS ? undefined : (process as { execve?: Execve }).execve;

/** People give its name in place of a file's, to say that they want none. */
export function isNullDevice(file: unknown): boolean {
  return file === (IS_WINDOWS ? '\\\\.\\nul' : '/dev/null');
}
