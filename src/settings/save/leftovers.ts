// What a saved file still has wrong. It is no reason to refuse, or a file with two faults could not be mended.
import { LiftoffError } from '../../base/liftoff-error';
import type { Tool } from '../../base/types/options';
import { isPlainObject } from '../../base/values';
import { readData } from '../../data/read';
import { textsWith, valueAt } from '../../data/tree';
import type { Setting } from '../declaring/setting';
import { rulesOf } from '../layers/file-layers';
import { treeLayer } from '../layers/tree-layer';
import { convert, Refusal } from '../declaring/convert';

/** A warning for each value of the wrong type. `above` leads to the settings within the file. */
export function leftoversIn(
  file: string,
  above: readonly string[],
  tool: Tool,
  settings: readonly Setting[],
): LiftoffError[] {
  const values = valueAt(readData(file), above);
  if (!isPlainObject(values)) return [];
  const origin = { source: 'file', name: file } as const;
  const { assignments, strays } = treeLayer(settings, {
    values,
    origin,
    keys: above,
    ...rulesOf(file, tool.extensions),
  });
  const warning = (key: string, expected: string): LiftoffError =>
    new LiftoffError('LIFTOFF_INVALID_SETTINGS', `${file} is saved, but its ${key} must still be made ${expected}.`, {
      path: file,
    });
  const ofValues = assignments.flatMap(({ setting, value, base, expands }) => {
    const needsVariables = expands && textsWith(value, '${').length > 0;
    const converted = needsVariables ? value : convert(setting, value, base);
    return converted instanceof Refusal ? warning(setting.key, converted.expected) : [];
  });
  const groups = strays.filter(({ value }) => value !== undefined);
  return [...ofValues, ...groups.map(({ name }) => warning(name, 'a group of settings'))];
}
