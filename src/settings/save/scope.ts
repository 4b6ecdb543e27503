// The file that `save({ scope })` writes: the one that its layer has, or a new one where the next launch will look.
import path from 'node:path';
import { createContext } from '../../base/context';
import { searchedExtensions, toTable } from '../../base/extensions';
import { LiftoffError } from '../../base/liftoff-error';
import { homeFolder, isInside } from '../../base/node/platform';
import { userConfigFolders } from '../../base/node/standard-folders';
import { shortName } from '../../base/short-name';
import type { PathSpec, Place, Scope, Tool } from '../../base/types/options';
import { isPlainObject, isString } from '../../base/values';
import { WRITABLE_FORMATS } from '../../data/formats/table';
import { expandHome, isSameFile, startingFolder } from '../../discover/folders';
import { findPlaces, type Places } from '../files/places';

const WRITABLE = WRITABLE_FORMATS.flatMap(({ extensions }) => extensions);

export function isScope(target: unknown): target is Scope {
  return isPlainObject(target) && (target.scope === 'user' || target.scope === 'project');
}

export function fileOfScope(tool: Tool, { scope, cwd }: Scope): string {
  if (!tool.settings) throw new LiftoffError('LIFTOFF_INVALID_ARGUMENT', 'save({ scope }) needs a tool with settings.');
  const start = startingFolder({ cwd });
  // The launch has reported whatever this search would.
  const places = findPlaces(createContext({ tool, report: () => undefined }), start, undefined);
  return Array.isArray(tool.configFiles)
    ? amongConfigured(tool, scope, places, start)
    : amongDefault(tool, scope, places);
}

function amongDefault(tool: Tool, scope: Scope['scope'], { slots, root }: Places): string {
  const [nearest, homeRc, user] = slots.map(({ file }) => file?.path);
  const name = shortName(tool);
  const isUsers = nearest !== undefined && isAtHome(nearest);
  if (scope === 'user')
    return (
      (isUsers ? nearest : undefined) ??
      homeRc ??
      user ??
      path.join(userConfigFolders().at(-1) as string, name, 'config.json')
    );
  if (isSameFile(root, homeFolder())) return nearest ?? homeRc ?? path.join(root, `.${name}rc.json`);
  return (isUsers ? undefined : nearest) ?? path.join(root, `.${name}rc.json`);
}

function isAtHome(file: string): boolean {
  return [homeFolder(), path.join(homeFolder(), '.config')].some((folder) => isSameFile(path.dirname(file), folder));
}

/** A place is the user's if it is under `~`, and the project's if it is relative. */
function amongConfigured(tool: Tool, scope: Scope['scope'], { slots, root }: Places, start: string): string {
  const specs = (tool.configFiles as Place[]).map((place): PathSpec => (isString(place) ? { path: place } : place));
  const own = specs.flatMap((spec, index) => (scopeOf(spec) === scope ? { spec, file: slots[index]?.file?.path } : []));
  const file =
    own.find((each) => each.file)?.file ??
    own.map(({ spec }) => newFileAt(spec, tool, spec.findUp ? root : start)).find(Boolean);
  if (file) return file;
  throw new LiftoffError(
    'LIFTOFF_SAVE',
    `Cannot save: configFiles has no place for a ${scope}'s JSON, YAML or INI file.`,
  );
}

function scopeOf({ path: folder = '', cwd = '' }: PathSpec): Scope['scope'] | undefined {
  const anchor = [folder, cwd].map(expandHome).find((each) => path.isAbsolute(each));
  if (anchor === undefined) return 'project';
  return [homeFolder(), ...userConfigFolders()].some((each) => isInside(path.join(anchor, 'file'), each))
    ? 'user'
    : undefined;
}

function newFileAt(
  { path: folder = '', name = '', cwd = '', extensions }: PathSpec,
  tool: Tool,
  base: string,
): string | undefined {
  const stem = path.resolve(base, expandHome(cwd), expandHome(folder), name);
  if (path.extname(stem)) return WRITABLE.includes(path.extname(stem)) ? stem : undefined;
  const extension = searchedExtensions(toTable(extensions ?? tool.extensions)).find((each) => WRITABLE.includes(each));
  return extension && stem + extension;
}
