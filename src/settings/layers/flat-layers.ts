// The layers that are not trees: each is asked for one setting at a time.
import type { Variables } from '../../base/types/options';
import type { Origin } from '../../base/types/settings';
import type { Table } from '../../base/values';
import { asText, valueAt } from '../../data/tree';
import { flagFor } from '../declaring/names';
import { fileVariables, isTextual, type Setting } from '../declaring/setting';
import { isFromFile, type Layer } from './layer';

export function defaultLayer(settings: readonly Setting[], base: string): Layer {
  const given = settings.filter((setting) => setting.default != null);
  return {
    assignments: given.map((setting) => ({ setting, value: setting.default, origin: { source: 'default' }, base })),
    strays: [],
  };
}

interface VariableSource {
  variables: Variables;
  prefix: string;
  dotenv?: string;
  unread?: readonly string[];
}

export function variableLayer(
  settings: readonly Setting[],
  base: string,
  { variables, prefix, dotenv, unread = [] }: VariableSource,
): Layer {
  const layer: Layer = { assignments: [], strays: [] };
  const originOf = (variable: string): Origin =>
    dotenv ? { source: 'dotenv', name: dotenv, variable } : { source: 'env', name: variable };
  const isSet = (name: string): boolean => typeof variables[name] === 'string';
  const known = [`${prefix}ENV`];
  for (const setting of settings) {
    const ofFiles = fileVariables(setting, settings);
    known.push(...setting.variables, ...ofFiles);
    const names = setting.variables.flatMap((each) =>
      ofFiles.includes(`${each}_FILE`) ? [each, `${each}_FILE`] : each,
    );
    const hasFile = (each: string): boolean => ofFiles.includes(`${each}_FILE`) && Boolean(variables[`${each}_FILE`]);
    // As in Docker's images, an empty one of the pair leaves the choice to the other.
    const counts = (each: string): boolean =>
      ofFiles.includes(each) || hasFile(each) ? Boolean(variables[each]) : isSet(each);
    const name = names.find(counts);
    if (name === undefined) continue;
    const origin = originOf(name);
    const twin = hasFile(name) ? { variable: `${name}_FILE`, file: variables[`${name}_FILE`] as string } : undefined;
    if (setting.file === false && isFromFile(origin)) layer.strays.push({ origin, name: setting.key, isBarred: true });
    else
      layer.assignments.push({
        setting,
        value: variables[name],
        origin,
        base,
        twin,
        ...(ofFiles.includes(name) && { namesFile: true }),
      });
  }
  for (const name of Object.keys(variables)) {
    if (name.startsWith(prefix) && !known.includes(name)) layer.strays.push({ name, origin: originOf(name), prefix });
  }
  for (const name of unread) {
    if (known.includes(name) && !isSet(name)) layer.strays.push({ name, origin: originOf(name), isUnread: true });
  }
  return layer;
}

/** Takes what any argument parser returns: `outDir`, `out-dir`, `db.host`, nested or not. Other flags are the tool's. */
export function flagLayer(settings: readonly Setting[], base: string, flags: Table): Layer {
  const given = Object.entries(flags).filter(([, value]) => value !== undefined);
  const byFlag = new Map(given.map(([name, value]) => [flagFor(name), value]));
  const assignments = settings.flatMap((setting) => {
    const named = setting.flags
      .map((flag) => ({ flag, value: byFlag.get(flagFor(flag)) }))
      .filter(({ value }) => value != null);
    const flag = named[0]?.flag ?? setting.flags.find((each) => each === flagFor(setting.key));
    if (flag === undefined) return [];
    const origin: Origin = { source: 'flag', name: `--${flag}` };
    const all =
      named.length > 0
        ? acrossAliases(
            setting,
            named.map(({ value }) => value),
          )
        : valueAt(flags, setting.key.split('.'));
    return valuesOfFlag(setting, all).map((value) => ({ setting, value, origin, base }));
  });
  return { assignments, strays: [] };
}

/** Some parsers copy one value to every alias, and others keep apart what was typed under each. */
function acrossAliases({ list, type }: Setting, values: unknown[]): unknown {
  if (values.length === 1 || type === 'any' || !(list || type === 'object')) return values[0];
  const distinct = [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
  return distinct.length === 1 ? distinct[0] : distinct.flat();
}

/** A flag that is repeated gives a list. The last value counts, but objects merge as they do across layers. */
function valuesOfFlag(setting: Setting, all: unknown): unknown[] {
  const isRepeated = Array.isArray(all) && (setting.type ?? 'any') !== 'any' && !setting.list;
  const values: unknown[] = isRepeated ? all.slice(setting.type === 'object' ? 0 : -1) : [all];
  // Some parsers turn digits into a number unasked. Their `true` is a flag without its value, and is refused.
  const typed = (value: unknown): unknown => (isTextual(setting) && typeof value !== 'boolean' ? asText(value) : value);
  return values.filter((value) => value != null).map(typed);
}
