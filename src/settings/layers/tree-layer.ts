import { isPlainObject, type Table } from '../../base/values';
import type { Reader } from '../../data/formats/format';
import { hasHugeInteger, roundedLiteral } from '../../data/integers';
import type { Source } from '../../data/read';
import { mapStrings, textsWith, valueAt } from '../../data/tree';
import { interpolates, memberOf, settingAt, wantsText, type Setting } from '../declaring/setting';
import { unwrap } from '../files/opaque';
import { isFromFile, type Assignment, type Layer } from './layer';

export interface Tree extends Pick<Assignment, 'origin' | 'base' | 'expands' | 'keys'> {
  values: Table;
  /** Keys at the top that mean something to another stage. */
  reserved?: readonly string[];
  /** The group that the values belong to. */
  group?: string;
  /** For a format that guesses types: the value at these keys as it was typed. */
  textAt?: ((keys: readonly string[], value: unknown) => unknown) | undefined;
  /** For a data file: its text and its format. */
  source?: (() => Source) | undefined;
}

/** The layer of a file or a source, in which `db.host` may be one key or two. */
export function treeLayer(
  settings: readonly Setting[],
  { values, reserved, group, textAt, source, ...site }: Tree,
): Layer {
  const layer: Layer = { assignments: [], strays: [] };
  const assign = (setting: Setting, keys: readonly string[], value: unknown): void => {
    if (setting.file === false && isFromFile(site.origin))
      return void layer.strays.push({ origin: site.origin, keys, name: setting.key, isBarred: true });
    if (setting.type === 'any')
      return void layer.assignments.push({ ...site, keys, setting, value: unwrap(value), expands: false });
    const expands = site.expands && interpolates(setting);
    const given: Assignment = { ...site, keys, setting, value, expands };
    layer.assignments.push(source ? asItsFormatMeans(given, source) : given);
  };
  const visit = (table: Table, prefix: string, above: readonly string[]): void => {
    for (const [key, value] of Object.entries(table)) {
      const name = prefix + key;
      const keys = [...above, key];
      const setting = settingAt(settings, name);
      if (setting?.key === name) {
        const typed = textAt && wantsText(setting, value) ? textAt(keys, value) : value;
        if (typed != null) assign(setting, keys, typed);
      } else if (setting?.type === 'object' && !setting.list) {
        const inner = name.slice(setting.key.length + 1).split('.');
        const nested = inner.reduceRight((below, step) => ({ [step]: below }), value);
        assign(setting, keys, nested);
      } else if (!memberOf(settings, name)) {
        if (!reserved?.includes(name)) layer.strays.push({ origin: site.origin, keys, name });
      } else if (isPlainObject(value)) {
        visit(value, `${name}.`, keys);
      } else if (value != null) {
        layer.strays.push({ origin: site.origin, keys, name, value });
      }
    }
  };
  visit(values, group ? `${group}.` : '', site.keys ?? []);
  return layer;
}

/** The tool wrote these keys itself, so a stray one is a fault in it. */
export function overridesLayer(settings: readonly Setting[], base: string, values: Table): Layer {
  const { assignments, strays } = treeLayer(settings, {
    values,
    base,
    origin: { source: 'custom', name: 'overrides' },
  });
  return { assignments, strays: strays.map((stray) => ({ ...stray, isError: true })) };
}

/** Mends or marks what a file's parser, which knows nothing of the setting, may have got wrong. */
function asItsFormatMeans(given: Assignment, source: () => Source): Assignment {
  const { setting, value, origin, keys = [] } = given;
  // The file is read again for this, so that is done only for the few values that need it.
  const reader = (): Reader => source().format.reader();
  if (hasHugeInteger(value)) {
    const exact = reader().parseKeepingIntegers?.(source().text, origin.name ?? '');
    // In a folder source, a whole file may be one value.
    return { ...given, rounded: roundedLiteral(value, valueAt(exact, keys) ?? exact) };
  }
  if (setting.type === 'path' || setting.type === 'glob') {
    const hasEscape = (text: string): boolean => [...text].some((character) => character < ' ');
    return { ...given, value: mapStrings(value, (text) => (hasEscape(text) && reader().asPath?.(text)) || text) };
  }
  for (const text of textsWith(value, '\\')) {
    const other = reader().otherReadingOf?.(text, source().text);
    if (other !== undefined) return { ...given, doubt: { text, other } };
  }
  return given;
}
