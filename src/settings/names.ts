import path from 'node:path';
import type { Tool } from '../base/types';

/** `db.outDir` as `db-out-dir`. */
function inWords(name: string, separator: string): string {
  return name.replace(/[a-z\d](?=[A-Z])|[A-Z](?=[A-Z][a-z]{2})/g, '$& ').replace(/[^a-z\d]+/gi, separator);
}

/** The name in file names and variables: the tool's, without a package scope. */
export function shortName(tool: Tool): string {
  return (tool.name || tool.moduleName).replace(/^@[^/]+\//, '');
}

export function variableFor(tool: Tool, key: string): string {
  return inWords(`${shortName(tool)}.${key}`, '_').toUpperCase();
}

export function flagFor(key: string): string {
  return inWords(key, '-').toLowerCase();
}

export function isNamedLikeMainConfig(tool: Tool, file: string): boolean {
  return path.basename(file).toLowerCase().startsWith(`${tool.configName.toLowerCase()}.`);
}

export function builtInFlagNames({ configName }: Tool): string[] {
  return ['cwd', 'config', configName.toLowerCase(), 'preload', 'explain', 'completion', 'version', 'help'];
}
