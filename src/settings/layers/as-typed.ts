// YAML, INI and some flag parsers guess what a word is. These undo the guess.
import { isPlainObject } from '../../base/values';
import { isTextual, type Setting } from '../setting';
import { mapLeaves } from '../tree';

export function wantsText(setting: Setting, value: unknown): boolean {
  if (!isTextual(setting)) return false;
  return [value].flat().some((item) => item === null || typeof item === 'number' || typeof item === 'boolean');
}

export function asText(value: unknown): unknown {
  return mapLeaves(value, (leaf) =>
    leaf === null || typeof leaf === 'number' || typeof leaf === 'boolean' ? String(leaf) : leaf,
  );
}

export function hasNumericKey(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(hasNumericKey);
  return isPlainObject(value) && Object.keys(value).some((key) => /^-?\d/.test(key) || hasNumericKey(value[key]));
}

/** A tree with the keys of its twin that was read as text, so that a version `3.10` or a 64-bit ID stays itself. */
export function withKeysOf(twin: unknown, value: unknown): unknown {
  if (Array.isArray(value) && Array.isArray(twin)) return value.map((item, index) => withKeysOf(twin[index], item));
  if (!isPlainObject(value) || !isPlainObject(twin)) return value;
  const spellings = new Map(Object.keys(twin).map((key) => [String(Number(key)), key]));
  const entries = Object.entries(value).map(([read, child]) => {
    const key = Object.hasOwn(twin, read) ? read : (spellings.get(read) ?? read);
    return [key, withKeysOf(twin[key], child)] as const;
  });
  return Object.fromEntries(entries);
}
