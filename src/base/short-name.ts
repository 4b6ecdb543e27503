import type { Tool } from './types/options';

/** The name in file names and variables: the tool's, without a package scope. */
export function shortName(tool: Tool): string {
  const name = tool.name || tool.moduleName;
  return name.startsWith('@') ? name.replace(/^@[^/]+\//, '') : name;
}
