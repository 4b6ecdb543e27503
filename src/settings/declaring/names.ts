import path from 'node:path';
import { shortName } from '../../base/short-name';
import type { Tool } from '../../base/types/options';

// Other characters, or the gap before a capital that starts a word. Compiling a pattern is what costs, so it is one.
const BETWEEN_WORDS = /[^a-zA-Z\d]+|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g;

/** `db.outDir` as `db-out-dir`. */
function inWords(name: string, separator: string): string {
  return name.replace(BETWEEN_WORDS, separator);
}

/** A project's settings files, without their extensions. */
export function settingsStems(tool: Tool): string[] {
  const name = shortName(tool);
  return [`.${name}rc`, `${name}.config`, `.config${path.sep}${name}`];
}

export function variableFor(tool: Tool, key: string): string {
  return inWords(`${shortName(tool)}.${key}`, '_').toUpperCase();
}

export function flagFor(key: string): string {
  return inWords(key, '-').toLowerCase();
}

export function isNamedLikeMainConfig(tool: Tool, file: string): boolean {
  return tool.configName !== '' && path.basename(file).toLowerCase().startsWith(`${tool.configName.toLowerCase()}.`);
}

export function builtInFlagNames({ configName }: Tool): string[] {
  return ['cwd', 'config', configName.toLowerCase(), 'preload', 'explain', 'completion', 'version', 'help'];
}
