// Which TypeScript files are ours to load. A Node that strips types keeps those that have nothing to do with a config.
import path from 'node:path';
import { extensionOf, isTypeScript } from '../../base/built-in';
import { isInside } from '../../base/platform';
import { realPathOf } from '../../discover/folders';
import { nearestPackageFolder } from '../../discover/manifest';

const claimed = new Set<string>();
const configs = new Set<string>();

/** Marks a file as one that we load. */
export function claim(file: string): void {
  claimed.add(file);
}

/** The same for a config, which makes its whole project ours. */
export function claimConfig(file: string): void {
  claimed.add(file);
  configs.add(file);
}

export function isInPackages(file: string): boolean {
  return file.includes(`${path.sep}node_modules${path.sep}`);
}

/** Whether a TypeScript file that `importer` asks for is left to Node. */
export function isLeftToNode(file: string, importer: string | undefined): boolean {
  if (claimed.has(file) || !nodeStrips(file)) return false;
  const projects = [...configs].map(packageFolderOf);
  if (importer === undefined || !claimed.has(importer)) {
    return !projects.some((project) => isInside(file, project)) || isTypeScript(importer ?? '');
  }
  // A config may import the tool, and must get the very modules that are running.
  const tool = process.argv[1] && packageFolderOf(realPathOf(process.argv[1]));
  if (!tool || !isInside(file, tool)) return false;
  return ![...configs].some((config) => isInside(config, tool));
}

function nodeStrips(file: string): boolean {
  const { typescript } = process.features as { typescript?: unknown };
  return Boolean(typescript) && extensionOf(file) !== '.tsx' && !isInPackages(file);
}

function packageFolderOf(file: string): string {
  return nearestPackageFolder(path.dirname(file)) ?? path.dirname(file);
}
