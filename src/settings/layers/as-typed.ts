// YAML, INI and some flag parsers guess what a word is. These undo the guess.
import { isTextual, type Setting } from '../declaring/setting';
import { mapLeaves } from '../../data/tree';

export function wantsText(setting: Setting, value: unknown): boolean {
  if (!isTextual(setting)) return false;
  return [value].flat().some((item) => item === null || typeof item === 'number' || typeof item === 'boolean');
}

export function asText(value: unknown): unknown {
  return mapLeaves(value, (leaf) =>
    leaf === null || typeof leaf === 'number' || typeof leaf === 'boolean' ? String(leaf) : leaf,
  );
}
