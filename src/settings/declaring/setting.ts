import type { Schema } from '../../base/types/settings';
import type { Table } from '../../base/values';

/**
 * A new type also goes in `ValueTypes`, in `CONVERTERS`, and in `ItemInput` if a config may write it in another form.
 * It counts as text unless `isTextual` says otherwise. `itemOf` gives its JSON Schema, and `toData` its saved form.
 */
export const TYPES = ['boolean', 'number', 'string', 'path', 'glob', 'regexp', 'object', 'function', 'any'] as const;
export type Type = (typeof TYPES)[number];

/** One checked entry of the `settings` option. */
export interface Setting {
  key: string;
  /** The first that is set wins. */
  variables: readonly string[];
  /** Without their dashes. Those after the first are aliases. A secret's count only for a tool's own parser. */
  flags: readonly string[];
  /** As it was declared, if it was. */
  flag?: string | readonly string[] | false;
  file?: boolean;
  interpolate?: boolean;
  type?: Type;
  list?: boolean;
  choices?: readonly unknown[] | Table;
  default?: unknown;
  required?: boolean;
  secret?: boolean;
  short?: string;
  description?: string;
  schema?: Schema;
}

/** Whether its values are written as text, so that a parser's guess of a number or a boolean has to be undone. */
export function isTextual({ type }: Setting): boolean {
  return type !== undefined && !['number', 'boolean', 'object', 'any'].includes(type);
}

/** Whether the objects that several layers give it are merged. */
export function merges({ type, list }: Setting): boolean {
  return !type || (type === 'object' && !list);
}

/** Whether `${…}` in its values from data files is substituted. */
export function interpolates({ type, interpolate = true }: Setting): boolean {
  return interpolate && type !== 'any';
}

/** The variables that name a file with a secret in it, as Docker's images have them. */
export function fileVariables({ secret, variables }: Setting, all: readonly Setting[]): string[] {
  const names = secret ? variables.map((variable) => `${variable}_FILE`) : [];
  return names.filter((name) => !all.some((other) => other.variables.includes(name)));
}

/** With a colon or a space missing, a key and its value are read as one long key, and the value may be a secret. */
export function mayHoldValue(key: string, all: readonly Setting[]): boolean {
  return /[^\w.$-]/.test(key) && all.some(({ secret }) => secret);
}

interface Index {
  byKey: Map<string, Setting>;
  /** A member of each group, such as `db.host` for `db`. */
  byGroup: Map<string, Setting>;
}

const indexes = new WeakMap<readonly Setting[], Index>();

function indexOf(settings: readonly Setting[]): Index {
  const known = indexes.get(settings);
  if (known) return known;
  const index: Index = { byKey: new Map(), byGroup: new Map() };
  for (const setting of settings.toReversed()) {
    index.byKey.set(setting.key, setting);
    for (let group = groupOf(setting.key); group; group = groupOf(group)) index.byGroup.set(group, setting);
  }
  indexes.set(settings, index);
  return index;
}

function groupOf(key: string): string {
  return key.slice(0, Math.max(0, key.lastIndexOf('.')));
}

/** The setting that a dotted name is, or lies inside. */
export function settingAt(settings: readonly Setting[], name: string): Setting | undefined {
  const { byKey } = indexOf(settings);
  for (let key = name; key; key = groupOf(key)) if (byKey.has(key)) return byKey.get(key);
  return undefined;
}

/** The first setting of a group, if the name is that of one. */
export function memberOf(settings: readonly Setting[], group: string): Setting | undefined {
  return indexOf(settings).byGroup.get(group);
}

/** Whether a parser has taken a word for a number or a boolean where the setting wants text. */
export function wantsText(setting: Setting, value: unknown): boolean {
  if (!isTextual(setting)) return false;
  return [value].flat().some((item) => item === null || typeof item === 'number' || typeof item === 'boolean');
}
