import hasOwn from 'hasown';
import { isPlainObject, isString, type Table } from '../base/values';
import { MAX_DEPTH, tooDeep } from './limits';

export function valueAt(root: unknown, keys: readonly string[]): unknown {
  let value = root;
  for (const key of keys) value = isPlainObject(value) && hasOwn(value, key) ? value[key] : undefined;
  return value;
}

/** Makes the tables on the way, and sets the value unless it is undefined. */
export function setAt(root: Table, [key = '', ...rest]: readonly string[], value: unknown): void {
  if (rest.length === 0) {
    if (value !== undefined) root[key] = value;
    return;
  }
  if (!isPlainObject(valueAt(root, [key]))) root[key] = {};
  setAt(root[key] as Table, rest, value);
}

/** A copy of a tree of lists and tables, with each other value passed through `change`. */
export function mapLeaves(value: unknown, change: (leaf: unknown) => unknown, name = 'A setting', depth = 1): unknown {
  if (!Array.isArray(value) && !isPlainObject(value)) return change(value);
  if (depth > MAX_DEPTH) throw tooDeep(name);
  const map = (child: unknown): unknown => mapLeaves(child, change, name, depth + 1);
  if (Array.isArray(value)) return value.map(map);
  const entries = Object.entries(value).filter(([key]) => key !== '__proto__');
  return Object.fromEntries(entries.map(([key, child]) => [key, map(child)]));
}

export function mapStrings(value: unknown, change: (text: string) => unknown): unknown {
  return mapLeaves(value, (leaf) => (isString(leaf) ? change(leaf) : leaf));
}

export function leavesOf(value: unknown): unknown[] {
  const leaves: unknown[] = [];
  mapLeaves(value, (leaf) => leaves.push(leaf));
  return leaves;
}

export function textsWith(value: unknown, mark: string): string[] {
  return leavesOf(value)
    .filter(isString)
    .filter((leaf) => leaf.includes(mark));
}

/** Only lists and tables: a frozen RegExp cannot match globally, and an instance may need its state. */
export function deepFreeze<T>(value: T): T {
  if (Array.isArray(value) || isPlainObject(value)) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

/** Whether JSON can hold a value as it is. */
export function isJson(value: unknown): boolean {
  return leavesOf(value).every(
    (leaf) => leaf === null || ['string', 'boolean'].includes(typeof leaf) || Number.isFinite(leaf),
  );
}

/** With each number, boolean and `null` as its text. */
export function asText(value: unknown): unknown {
  return mapLeaves(value, (leaf) =>
    leaf === null || typeof leaf === 'number' || typeof leaf === 'boolean' ? String(leaf) : leaf,
  );
}
