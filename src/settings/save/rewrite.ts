import { isDeepStrictEqual } from 'node:util';
import { onDemand } from '../../base/on-demand';
import { codeOf, isPlainObject, isString, type Table } from '../../base/values';
import { parseData } from '../../load/data';
import { asText } from '../layers/tree-layer';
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

  const edited = EDITORS[format]().edit(text, keys, value);
  // Through JSON, so that YAML aliases stop sharing one object and a change that leaks into them shows.
  const wanted = JSON.parse(JSON.stringify(expected)) as Table;
  if (value === undefined) delete (valueAt(wanted, keys.slice(0, -1)) as Table)[keys.at(-1) as string];
  else setAt(wanted, keys, value);
  if (readsAs(() => read(edited), wanted)) return edited;
  throw new Error(`${name} cannot be changed without changing something else. Edit it by hand`);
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
