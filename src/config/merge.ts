import hasOwn from 'hasown';
import { isPlainObject, type Table } from '../base/values';
import { MAX_DEPTH, tooDeep } from '../data/limits';

/** `extends` merges lists by position, as liftoff does. Settings replace them. */
export type ListRule = 'by position' | 'replace';

/** Merges a copy of `source` into `target`, which the caller must own. `file` is named if it nests without end. */
export function mergeInto(target: Table, source: object, lists: ListRule, file: string, depth = 1): Table {
  if (depth > MAX_DEPTH) throw tooDeep(file);
  for (const key in source) {
    const value = (source as Table)[key];
    if (value === undefined || key === '__proto__') continue;
    const below = hasOwn(target, key) ? target[key] : undefined;
    if (Array.isArray(value)) {
      const list: unknown = lists === 'by position' && Array.isArray(below) ? below : [];
      target[key] = mergeInto(list as Table, value, lists, file, depth + 1);
    } else if (isPlainObject(value)) {
      target[key] = mergeInto(isPlainObject(below) ? below : {}, value, lists, file, depth + 1);
    } else {
      target[key] = value;
    }
  }
  return target;
}
