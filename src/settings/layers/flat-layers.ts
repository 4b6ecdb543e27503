// The layers that are not trees: each is asked for one setting at a time.
import type { Origin } from '../../base/settings-types';
import type { Table } from '../../base/values';
import { flagFor } from '../names';
import { isTextual, type Setting } from '../setting';
import { valueAt } from '../tree';
import type { Layer } from './layer';
import { asText } from './tree-layer';

export type Variables = Readonly<Record<string, string | undefined>>;

function flatLayer(settings: readonly Setting[], base: string, read: (setting: Setting) => [unknown, Origin]): Layer {
  const assignments = settings.flatMap((setting) => {
    const [value, origin] = read(setting);
    return value == null ? [] : { setting, value, origin, base };
  });
  return { assignments, strays: [] };
}

export function defaultLayer(settings: readonly Setting[], base: string): Layer {
  return flatLayer(settings, base, (setting) => [setting.default, { source: 'default' }]);
}

export function variableLayer(
  settings: readonly Setting[],
  base: string,
  { variables, prefix, dotenv }: { variables: Variables; prefix: string; dotenv?: string },
): Layer {
  const originOf = (variable: string): Origin =>
    dotenv ? { source: 'dotenv', name: dotenv, variable } : { source: 'env', name: variable };
  const { assignments } = flatLayer(settings, base, ({ variable }) => [variables[variable], originOf(variable)]);
  const known = [`${prefix}ENV`, ...settings.map(({ variable }) => variable)];
  const unknown = Object.keys(variables).filter((name) => name.startsWith(prefix) && !known.includes(name));
  return { assignments, strays: unknown.map((name) => ({ name, origin: originOf(name) })) };
}

/** Takes what any argument parser returns: `outDir`, `out-dir`, `db.host`, nested or not. Other flags are the tool's. */
export function flagLayer(settings: readonly Setting[], base: string, flags: Table): Layer {
  const given = Object.entries(flags).filter(([, value]) => value !== undefined);
  const byFlag = new Map(given.map(([name, value]) => [flagFor(name), value]));
  const assignments = settings.flatMap((setting) => {
    const origin: Origin = { source: 'flag', name: `--${setting.flag}` };
    const all = byFlag.get(setting.flag) ?? valueAt(flags, setting.key.split('.'));
    return valuesOfFlag(setting, all).map((value) => ({ setting, value, origin, base }));
  });
  return { assignments, strays: [] };
}

/** A flag that is repeated gives a list. The last value counts, but objects merge as they do across layers. */
function valuesOfFlag(setting: Setting, all: unknown): unknown[] {
  const isRepeated = Array.isArray(all) && setting.type && !setting.list;
  const values: unknown[] = isRepeated ? all.slice(setting.type === 'object' ? 0 : -1) : [all];
  // Some parsers turn digits into a number unasked. Their `true` is a flag without its value, and is refused.
  const typed = (value: unknown): unknown => (isTextual(setting) && typeof value !== 'boolean' ? asText(value) : value);
  return values.filter((value) => value != null).map(typed);
}
