import { show } from '../../base/show';
import { isFunction, isPlainObject, isString, type Table } from '../../base/values';
import { MAX_DEPTH, tooDeep } from '../../data/limits';
import { mapLeaves } from '../../data/tree';
import { interpolates, settingAt, type Setting } from '../declaring/setting';
import { escapeDollars } from '../interpolation/interpolate';
import { asDeclared, assertNotGroup } from './check';

export interface Change {
  keys: string[];
  /** The dotted name, less the profile's section that it may be in. */
  key: string;
  /** As it goes into the file. `undefined` removes the key. */
  value: unknown;
  setting: Setting | undefined;
}

/** Splits changes, nested or dotted, into single values. In a settings file, it checks those that are declared. */
export function listChanges(
  changes: Table,
  settings: readonly Setting[],
  file: string,
  isSettings: boolean,
  above: string[] = [],
): Change[] {
  return Object.entries(changes).flatMap(([name, given]) => {
    const keys = [...above, ...name.split('.')];
    if (keys.length > MAX_DEPTH) throw tooDeep(file);
    if (keys.some((key) => key === '' || key === '__proto__'))
      throw new Error(`${show(keys.join('.'))} cannot be a key`);
    const key = keys.slice(keys[0] === '$env' ? 2 : 0).join('.');
    const setting = settingAt(settings, key);
    const isGroup = isPlainObject(given) && setting?.key !== key;
    if (isGroup && Object.keys(given).length > 0) return listChanges(given, settings, file, isSettings, keys);
    const isChecked = isSettings && given != null;
    if (isChecked && !isGroup) assertNotGroup(key, settings, file, keys);
    const value = setting && isChecked ? asDeclared(setting, key, given, file) : given;
    const written = value === undefined ? value : mapLeaves(value, (leaf) => toData(leaf, key, setting), file);
    return { keys, key, value: written, setting };
  });
}

/** The texts that changes give to secrets, however wrong the changes are otherwise. */
export function secretsIn(changes: unknown, settings: readonly Setting[], above: readonly string[] = []): unknown[] {
  const key = above.slice(above[0] === '$env' ? 2 : 0).join('.');
  if (above.length > MAX_DEPTH) return [];
  if (typeof changes !== 'object' || changes === null) return settingAt(settings, key)?.secret ? [changes] : [];
  return Object.entries(changes).flatMap(([name, child]) => secretsIn(child, settings, [...above, ...name.split('.')]));
}

function toData(leaf: unknown, key: string, setting: Setting | undefined): unknown {
  const choice = isFunction(leaf)
    ? Object.entries(setting?.choices ?? {}).find(([, each]) => each === leaf)?.[0]
    : undefined;
  const value = choice ?? (leaf instanceof RegExp && setting?.type === 'regexp' ? String(leaf) : leaf);
  // Only declared settings are interpolated when the file is read.
  if (isString(value)) return setting && interpolates(setting) ? escapeDollars(value) : value;
  if (typeof value === 'number' && Number.isFinite(value)) return value || 0;
  if (value === null || typeof value === 'boolean') return value;
  throw new Error(`${key} holds a value that a data file cannot: ${setting?.secret ? typeof value : show(value)}`);
}
