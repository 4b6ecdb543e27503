// In a file, `db.host` may be one key or two, or both at once.
import hasOwn from 'hasown';
import { isPlainObject, type Table } from '../../base/values';

/** The keys under which a file has a value for these already. */
export function spellingsOf(table: unknown, keys: readonly string[]): string[][] {
  if (keys.length === 0) return [[]];
  if (!isPlainObject(table)) return [];
  return keys.flatMap((_, index) => {
    const key = keys.slice(0, index + 1).join('.');
    const below = hasOwn(table, key) ? spellingsOf(table[key], keys.slice(index + 1)) : [];
    return below.map((rest) => [key, ...rest]);
  });
}

/** The dotted keys that reach into the value at these keys, as `db.host` does into `db`. */
export function spellingsInside(root: Table, keys: readonly string[]): string[][] {
  return keys.flatMap((_, depth) =>
    spellingsOf(root, keys.slice(0, depth)).flatMap((above) => {
      const table = above.reduce<unknown>((each, key) => (each as Table)[key], root);
      const names = isPlainObject(table) ? dottedKeysIn(table).get(keys.slice(depth).join('.')) : undefined;
      return (names ?? []).map((name) => [...above, name]);
    }),
  );
}

const indexes = new WeakMap<Table, Map<string, string[]>>();

/** By each name that they start with. A key that `save` adds is never dotted, so this need not follow it. */
function dottedKeysIn(table: Table): Map<string, string[]> {
  const known = indexes.get(table);
  if (known) return known;
  const index = new Map<string, string[]>();
  for (const key of Object.keys(table)) {
    for (let dot = key.indexOf('.'); dot !== -1; dot = key.indexOf('.', dot + 1)) {
      const names = index.get(key.slice(0, dot)) ?? [];
      index.set(key.slice(0, dot), names);
      names.push(key);
    }
  }
  indexes.set(table, index);
  return index;
}
