// A tool may save files of its own, such as its state, whose keys only happen to be those of settings.
import path from 'node:path';
import { searchedExtensions, toTable } from '../../base/extensions';
import { shortName } from '../../base/short-name';
import type { PathSpec, Place, Tool } from '../../base/types/options';
import { isPlainObject, isString, type Table } from '../../base/values';
import { isManifest } from '../../config/package-key';
import { readData } from '../../data/read';
import { isFile } from '../../discover/folders';
import { settingsStems } from '../declaring/names';
import type { Setting } from '../declaring/setting';
import { treeLayer } from '../layers/tree-layer';
import { convert, Refusal } from '../declaring/convert';

/** By its name; or, since a base or a `--config` may have any, by holding settings and nothing else. */
export function isSettingsFile(tool: Tool, settings: readonly Setting[], file: string, changes: Table): boolean {
  if (isManifest(file) || hasSettingsName(tool, file)) return true;
  const present = isFile(file) ? readData(file) : undefined;
  const isNew = !isPlainObject(present) || Object.keys(present).length === 0;
  const { assignments, strays } = treeLayer(settings, {
    values: isNew ? changes : present,
    origin: { source: 'custom', name: 'save' },
    base: path.dirname(file),
    reserved: ['extends', 'preload', '$schema', '$env', tool.configName],
  });
  const isRefused = assignments.some(({ setting, value, base }) => convert(setting, value, base) instanceof Refusal);
  return strays.length === 0 && !(isNew && isRefused);
}

/** A profile's sibling starts with the same name. */
function hasSettingsName(tool: Tool, file: string): boolean {
  const stems = Array.isArray(tool.configFiles)
    ? (tool.configFiles as Place[]).map((place) => stemOf(isString(place) ? { path: place } : place, tool))
    : [...settingsStems(tool), path.join(shortName(tool), 'config')];
  return stems.some((stem) => {
    const tail = file.split(path.sep).slice(-stem.split(path.sep).length).join(path.sep);
    return `${tail}.`.toLowerCase().startsWith(`${stem}.`.toLowerCase());
  });
}

function stemOf({ path: folder = '', name, extensions }: PathSpec, tool: Tool): string {
  const base = path.basename(name || folder);
  const isListed = searchedExtensions(toTable(extensions ?? tool.extensions)).includes(path.extname(base));
  return isListed ? path.parse(base).name : base;
}
