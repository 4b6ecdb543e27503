// Which files belong to a config. A Node that strips types keeps the TypeScript that has nothing to do with one.
import path from 'node:path';
import { extensionOf, isTypeScript } from '../../base/extensions';
import { isInside } from '../../base/node/platform';
import { stripsTypes } from '../../base/node/releases';
import { realPathOf } from '../../discover/folders';
import { nearestPackageFolder } from '../../discover/manifest';
import { isInPackages } from '../../discover/packages';
import { remembered } from '../../base/remembered';
import { loads, type Load } from './table';

export function isScript(file: string): boolean {
  return ['.js', '.mjs', '.cjs'].includes(extensionOf(file));
}

export function isSource(file: string): boolean {
  return isScript(file) || isTypeScript(file) || extensionOf(file) === '.jsx';
}

export function isLeftToNode({ file, importer = '', isUnderTypeScript, isStaleInNode }: Load): boolean {
  const nodeCanRunIt = stripsTypes() && extensionOf(file) !== '.tsx' && !isInPackages(file);
  if (!nodeCanRunIt || isStaleInNode || loads.configs.has(file)) return false;
  // A config may import the tool, and must get the very modules that are running.
  if (isUnderTypeScript) return isToolsOwn(file);
  return isTypeScript(importer) || ![...loads.configs.keys()].some((config) => isInProjectOf(config, file));
}

/** Under a TypeScript main config that we run, the project's JavaScript is the config's too, whoever imports it. */
export function isInMainProject(file: string): boolean {
  const configs = [...loads.configs.values()].filter((each) => each.isMain && loads.rowOf(each.file).isUnderTypeScript);
  return !isInPackages(file) && configs.some((config) => isInProjectOf(config.file, file));
}

export function isToolsOwn(file: string): boolean {
  return isToolsFolder(path.dirname(file));
}

const isToolsFolder = remembered((folder) => {
  const tool = process.argv[1] && packageFolderOf(process.argv[1]);
  if (!tool || !isInside(folder + path.sep, tool)) return false;
  return ![...loads.configs.keys()].some((config) => isInside(config, tool));
});

function isInProjectOf(config: string, file: string): boolean {
  return isInside(file, packageFolderOf(config));
}

const packageFolderOf = remembered((file) => {
  const folder = path.dirname(realPathOf(file));
  return nearestPackageFolder(folder) ?? folder;
});
