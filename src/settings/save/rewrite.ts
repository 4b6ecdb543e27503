import { isDeepStrictEqual } from 'node:util';
import { onDemand } from '../../base/on-demand';
import { codeOf, isPlainObject, isString, type Table } from '../../base/values';
import { parseData } from '../../load/data';
import { asText } from '../layers/as-typed';
import { setAt, valueAt } from '../tree';
import type { Change } from './changes';
import type { Edit } from './splice';

const editJsonModule = onDemand<typeof import('./edit-json')>(() => require('./edit-json'));
const editYamlModule = onDemand<typeof import('./edit-yaml')>(() => require('./edit-yaml'));
const editIniModule = onDemand<typeof import('./edit-ini')>(() => require('./edit-ini'));

export type Writable = 'json' | 'yaml' | 'ini';

const EDITORS: Record<Writable, () => { edit: Edit }> = {
  json: editJsonModule,
  yaml: editYamlModule,
  ini: editIniModule,
};

const ENTANGLED: Record<Writable, string> = {
  json: 'the file has that key twice',
  yaml: 'an alias or a merge key shares it, or a tag gives it another type',
  ini: 'INI cannot spell that key or that value',
};

/** The text with one change made. The result is read back, and must differ in that value alone. */
export function rewrite(text: string, file: string, format: Writable, change: Change): string {
  const read = (source: string): unknown => {
    const value = parseData(source, file, format) ?? {};
    return format === 'ini' ? asText(value) : value;
  };
  const expected = read(text);
  if (!isPlainObject(expected)) throw new Error('it does not hold keys with values');
  const keys = spellingIn(expected, change.keys) ?? change.keys;
  const name = keys.join('.');
  const value = format === 'ini' ? forIni(change.value) : change.value;
  const old = valueAt(expected, keys);
  const addsNothing = !change.setting && isDeepStrictEqual(change.value, {}) && isPlainObject(old);
  if (addsNothing || isDeepStrictEqual(old, value)) return text;
  const blocked = keys.findIndex((_, end) => !isPlainObject(valueAt(expected, keys.slice(0, end)) ?? {}));
  if (blocked !== -1) throw new Error(`${keys.slice(0, blocked).join('.')} has a value, which ${name} would replace`);

  if (format === 'ini' && isPlainObject(old)) return rewriteSection(text, file, { ...change, keys }, old);
  const edited = EDITORS[format]().edit(text, keys, value);
  // Through JSON, so that YAML aliases stop sharing one object and a change that leaks into them shows.
  const wanted = JSON.parse(JSON.stringify(expected)) as Table;
  if (value === undefined) delete (valueAt(wanted, keys.slice(0, -1)) as Table)[keys.at(-1) as string];
  else setAt(wanted, keys, value);
  if (readsAs(() => read(edited), wanted)) return edited;
  throw new Error(
    `${name} cannot be changed without changing something else, because ${ENTANGLED[format]}. Edit it by hand`,
  );
}

/** A section stays one if the new object has only text. Any other value would lose its type there. */
function rewriteSection(text: string, file: string, change: Change, old: Table): string {
  const { keys, value } = change;
  const items = isPlainObject(value) ? Object.values(value) : [];
  const isText = (item: unknown): boolean => isString(item) && !['true', 'false', 'null'].includes(item);
  if (items.length === 0 || !items.every(isText))
    return rewrite(editIniModule().withoutSection(text, keys.join('.')), file, 'ini', change);
  const names = new Set([...Object.keys(value as Table), ...Object.keys(old)]);
  const setOne = (rest: string, name: string): string =>
    rewrite(rest, file, 'ini', { ...change, keys: [...keys, name], value: valueAt(value, [name]) });
  return [...names].reduce(setOne, text);
}

function readsAs(read: () => unknown, wanted: Table): boolean {
  try {
    return isDeepStrictEqual(JSON.parse(JSON.stringify(read())), wanted);
  } catch (error) {
    if (codeOf(error) === 'LIFTOFF_SYNTAX') return false;
    throw error;
  }
}

/** The keys under which a file has a value already, since `db.host` may be one key or two. The last one counts. */
function spellingIn(table: unknown, keys: readonly string[]): string[] | undefined {
  if (keys.length === 0) return [];
  const name = `${keys.join('.')}.`;
  for (const [key, below] of Object.entries(isPlainObject(table) ? table : {}).reverse()) {
    const rest = name.startsWith(`${key}.`) ? spellingIn(below, keys.slice(key.split('.').length)) : undefined;
    if (rest) return [key, ...rest];
  }
  return undefined;
}

/** What INI cannot spell is written as JSON, which settings read back. */
function forIni(value: unknown): string | string[] | undefined {
  const asItem = (item: unknown): string => (isString(item) ? item : JSON.stringify(item));
  if (value == null) return undefined;
  return Array.isArray(value) && value.length > 0 ? value.map(asItem) : asItem(value);
}
