// Which files are ours to load. A Node that strips types keeps the TypeScript that has nothing to do with a config.
import path from 'node:path';
import { extensionOf, isTypeScript } from '../base/built-in';
import { isInside } from '../base/node/platform';
import { realPathOf } from '../discover/folders';
import { nearestPackageFolder } from '../discover/manifest';
import { remembered } from './lookups';

/** The files that we compile, and those that were loaded for them. */
const claimed = new Set<string>();
const configs = new Set<string>();
const mainConfigs = new Set<string>();
/** Who last asked `require` for each TypeScript file. A handler is not told. */
const requesters = new Map<string, string>();
let runningCount = 0;

export function claim(file: string): void {
  claimed.add(file);
}

/** A config makes its whole project ours. */
export function claimConfig(file: string): void {
  configs.add(file);
}

/** Under a TypeScript main config, the project's JavaScript is the config's, whoever imports it. */
export function claimMainConfig(file: string): void {
  mainConfigs.add(file);
}

/** Whether a JavaScript file that Node is about to import may need the rules of a TypeScript config. */
export function isUnderConfig(file: string, importer: string): boolean {
  // Another loader may be running the config, and its JavaScript with it.
  if (![...configs].some((config) => claimed.has(config))) return false;
  if (runningCount > 0 || isHelper(importer)) return true;
  return [...mainConfigs].some((config) => isInside(file, packageFolderOf(config)));
}

/** Whatever is loaded before the returned function is called is loaded for a config, whoever asks for it. */
export function startRunning(): () => void {
  runningCount++;
  return () => void runningCount--;
}

export function noteRequest(file: string, importer: string): void {
  if (isTypeScript(file)) requesters.set(file, importer);
  else if (runningCount > 0 || isHelper(importer)) claimed.add(file);
}

/** Whether a file is the project's own, and was loaded for a TypeScript config. */
export function isHelper(file: string): boolean {
  return claimed.has(file) && !isInPackages(file);
}

export function isInPackages(file: string): boolean {
  return file.includes(`${path.sep}node_modules${path.sep}`);
}

/** Whether a TypeScript file that `importer` asks for is left to Node. */
export function isLeftToNode(file: string, importer = requesters.get(file) ?? ''): boolean {
  if (claimed.has(file) || configs.has(file) || !nodeStrips(file)) return false;
  // A config may import the tool, and must get the very modules that are running.
  if (runningCount > 0 || claimed.has(importer) || configs.has(importer)) return isToolsOwn(file);
  return isTypeScript(importer) || ![...configs].some((config) => isInside(file, packageFolderOf(config)));
}

function isToolsOwn(file: string): boolean {
  const tool = process.argv[1] && packageFolderOf(process.argv[1]);
  if (!tool || !isInside(file, tool)) return false;
  return ![...configs].some((config) => isInside(config, tool));
}

function nodeStrips(file: string): boolean {
  const { typescript } = process.features as { typescript?: unknown };
  return Boolean(typescript) && extensionOf(file) !== '.tsx' && !isInPackages(file);
}

const packageFolderOf = remembered((file) => {
  const folder = path.dirname(realPathOf(file));
  return nearestPackageFolder(folder) ?? folder;
});
