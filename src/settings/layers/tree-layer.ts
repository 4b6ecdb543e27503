import type { Format } from '../../base/built-in';
import { onDemand } from '../../base/node/on-demand';
import { isPlainObject, type Table } from '../../base/values';
import { hasHugeInteger, roundedIn } from '../values/exactness';
import { unwrap } from '../files/opaque';
import { interpolates, memberOf, settingAt, type Setting } from '../declaring/setting';
import { mapStrings, textsWith } from '../../data/tree';
import { wantsText } from './as-typed';
import { isFromFile, type Assignment, type Layer } from './layer';

const iniModule = onDemand<typeof import('../../data/formats/ini-lines')>(() =>
  require('../../data/formats/ini-lines'),
);

export interface Tree extends Pick<Assignment, 'origin' | 'base' | 'expands' | 'keys'> {
  values: Table;
  /** Keys at the top that mean something to another stage. */
  reserved?: readonly string[];
  /** The group that the values belong to. */
  group?: string;
  /** For a format that guesses types: the value at these keys as it was typed. */
  textAt?: ((keys: readonly string[], value: unknown) => unknown) | undefined;
  /** For a data file: its text and its format. */
  source?: (() => { text: string; format: Format }) | undefined;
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
    const rounded =
      source && hasHugeInteger(value) ? roundedIn(source(), site.origin.name ?? '', keys, value) : undefined;
    const isPath = setting.type === 'path' || setting.type === 'glob';
    const restored = isPath && source ? mapStrings(value, (text) => withBackslashes(text, source)) : value;
    layer.assignments.push({
      ...site,
      keys,
      setting,
      value: restored,
      rounded,
      doubt: source && !isPath ? doubtIn(value, source) : undefined,
      expands: site.expands && interpolates(setting),
    });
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

function doubtIn(value: unknown, source: NonNullable<Tree['source']>): Assignment['doubt'] {
  const [first] = textsWith(value, '\\').flatMap((text) => {
    const other = source().format === 'ini' ? iniModule().otherReadingOf(text, source().text) : undefined;
    return other === undefined ? [] : { text, other };
  });
  return first;
}

/** In INI, `"logs\new"` can be two lines of text. As a path it is surely a folder. */
function withBackslashes(path: string, source: NonNullable<Tree['source']>): string {
  const escapes = /[\b\f\n\r\t]/g;
  return escapes.test(path) && source().format === 'ini'
    ? path.replace(escapes, (each) => JSON.stringify(each).slice(1, -1))
    : path;
}
