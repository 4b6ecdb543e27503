// Under Yarn's Plug'n'Play there is no node_modules. Yarn says where a package is, and makes `fs` read its zip archive.
import Module from 'node:module';
import path from 'node:path';
import { codeOf } from '../base/values';

interface Api {
  resolveToUnqualified(request: string, issuer: string, options: { considerBuiltins: boolean }): string | null;
}

export function folderOf(name: string, from: string): string | undefined {
  const issuer = path.join(from, path.sep);
  const api = (Module as { findPnpApi?: (issuer: string) => Api | null }).findPnpApi?.(issuer);
  try {
    const folder = api?.resolveToUnqualified(name, issuer, { considerBuiltins: false });
    return folder ? path.resolve(folder) : undefined;
  } catch (error) {
    // That is how Yarn says that the project does not depend on it.
    if (codeOf(error) === 'MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}
