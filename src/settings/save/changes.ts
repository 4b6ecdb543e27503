import { LiftoffError } from '../../base/liftoff-error';
import { show } from '../../base/show';
import { isFunction, isPlainObject, isString, type Table } from '../../base/values';
import { MAX_DEPTH, tooDeep } from '../../load/limits';
import { convert, Refusal } from '../convert';
import { escapeDollars } from '../interpolate';
import type { Setting } from '../setting';
import { mapLeaves } from '../tree';

export interface Change {
  keys: string[];
  /** As it goes into the file. `undefined` removes the key. */
  value: unknown;
  setting: Setting | undefined;
}

/** Splits changes, nested or dotted, into single values, and checks those that are declared. */
export function listChanges(
  changes: Table,
  settings: readonly Setting[],
  file: string,
  above: string[] = [],
): Change[] {
  return Object.entries(changes).flatMap(([name, value]) => {
    const keys = [...above, ...name.split('.')];
    if (keys.length > MAX_DEPTH) throw tooDeep(file);
    if (keys.some((key) => key === '' || key === '__proto__'))
      throw new Error(`${show(keys.join('.'))} cannot be a key`);
    const key = keys.slice(keys[0] === '$env' ? 2 : 0).join('.');
    const setting = settings.find((each) => `${key}.`.startsWith(`${each.key}.`));
    const isWhole = setting?.key === key;
    if (isPlainObject(value) && !isWhole && Object.keys(value).length > 0)
      return listChanges(value, settings, file, keys);
    if (setting && value != null) assertValid(setting, isWhole ? value : {}, file);
    const written = value === undefined ? value : mapLeaves(value, (leaf) => toData(leaf, key, setting), file);
    return { keys, value: written, setting };
  });
}

function assertValid(setting: Setting, value: unknown, file: string): void {
  const refusal = convert(setting, value, '');
  if (!(refusal instanceof Refusal)) return;
  const { key, secret } = setting;
  const message = `Cannot save ${file}: ${key} must be ${refusal.expected}${secret ? '' : `, but is ${show(value)}`}.`;
  throw new LiftoffError('LIFTOFF_INVALID_SETTINGS', message, {
    path: file,
    problems: [{ key, origin: undefined, message }],
  });
}

function toData(leaf: unknown, key: string, setting: Setting | undefined): unknown {
  const choice = isFunction(leaf)
    ? Object.entries(setting?.choices ?? {}).find(([, each]) => each === leaf)?.[0]
    : undefined;
  const value = choice ?? (leaf instanceof RegExp && setting?.type === 'regexp' ? String(leaf) : leaf);
  // Only declared settings are interpolated when the file is read.
  if (isString(value)) return setting ? escapeDollars(value) : value;
  if (typeof value === 'number' && Number.isFinite(value)) return value || 0;
  if (value === null || typeof value === 'boolean') return value;
  throw new Error(`${key} holds a value that a data file cannot: ${setting?.secret ? typeof value : show(value)}`);
}
