// Whose a file is. It is a config's if imports lead to it from that config. A launcher also adopts the rest of its
// TypeScript config's project, where an explorer is a guest and leaves that to the tool.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Host } from '../../base/context';
import { isInside } from '../../base/node/platform';
import { remembered } from '../../base/remembered';
import { foldersUp, realPathOf } from '../../discover/folders';
import { nearestPackageFolder } from '../../discover/manifest';
import { isInPackages } from '../../discover/packages';
import { currentLoad } from './loads';
import { isUnderTypeScript, rowOf, type Row } from './table';

/** How far down a stack the file that called a package may be. */
const MAX_FRAMES = 200;

/** Each script that a load has begun with. */
export const configs = new Set<string>();
/** The TypeScript configs that a tool loads itself, and so holds on to. */
export const mainConfigs = new Set<string>();
/** By folder, the launcher that has adopted each project. */
const adopted = new Map<string, Host>();

export function adopt(config: string, launcher: Host): void {
  adopted.set(packageFolderOf(config), launcher);
}

export function isAnyAdopted(): boolean {
  return adopted.size > 0;
}

export function latestAdopter(): Host | undefined {
  return [...adopted.values()].at(-1);
}

export function adopterOf(file: string): Host | undefined {
  const projects = isAnyAdopted() ? [...foldersUp(path.dirname(file))] : [];
  return projects.map((folder) => adopted.get(folder)).find(Boolean);
}

/** Under a TypeScript main config that we run, the project's JavaScript is the config's too, whoever imports it. */
export function isInMainProject(file: string): boolean {
  const isAround = (main: string): boolean => isUnderTypeScript(rowOf(main)) && isInside(file, packageFolderOf(main));
  return !isInPackages(file) && [...mainConfigs].some(isAround);
}

/** Whether a file is part of the running tool. A tool that lies in the project itself cannot be told from it. */
export function isToolsOwn(file: string): boolean {
  const tool = process.argv[1] && packageFolderOf(process.argv[1]);
  return Boolean(tool && isInside(file, tool) && !hasConfigs(tool));
}

const hasConfigs = remembered((folder) => [...configs].some((config) => isInside(config, folder)));

const packageFolderOf = remembered((file) => {
  const folder = path.dirname(realPathOf(file));
  return nearestPackageFolder(folder) ?? folder;
});

/**
 * The config's file for which a package is working: the nearest on the stack, or after an await the config of the load
 * that called the package. It gives nothing where the tool called it.
 */
export function callerOfPackage(): Row | undefined {
  const caller = filesOnStack()
    .filter((file) => path.isAbsolute(file) && !isInPackages(file))
    .map((file) => rowOf(file))
    .find(({ rules }) => rules);
  const load = currentLoad();
  return caller ?? (load && rowOf(load.file));
}

function filesOnStack(): string[] {
  const { prepareStackTrace, stackTraceLimit } = Error as unknown as Record<string, unknown>;
  // These fail, harmlessly, under --frozen-intrinsics.
  Reflect.set(Error, 'prepareStackTrace', (_: Error, sites: NodeJS.CallSite[]) => sites);
  Reflect.set(Error, 'stackTraceLimit', MAX_FRAMES);
  const sites: unknown = new Error().stack;
  Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  const names = Array.isArray(sites) ? sites.map((site: NodeJS.CallSite) => site.getFileName() ?? '') : [];
  return names.map((name) => (name.startsWith('file:') ? fileURLToPath(name) : name));
}
