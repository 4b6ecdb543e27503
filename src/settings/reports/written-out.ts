import { extensionOf } from '../../base/extensions';
import { isString } from '../../base/values';
import { readSource } from '../../data/read';
import { isFile } from '../../discover/folders';
import type { Assignment } from '../layers/layer';
import { locator } from './locate';

/** Whether a value surely stands in its own place, and was not copied from another by code or by a YAML alias. */
export function isWrittenOut(assignment: Assignment): boolean {
  const { origin, value, expands } = assignment;
  const { source, name = '' } = origin;
  if (source !== 'file' && source !== 'custom') return true;
  if (!isFile(name)) return false;
  if (source === 'custom' && !extensionOf(name)) return true;
  if (expands) {
    const { text, format } = readSource(name);
    if (!format.reader().mayCopyValues?.(text)) return true;
  }
  const at = locator()(assignment, name, 'value');
  const written = at?.source.slice(at.column - 1) ?? '';
  const text = isString(value) || typeof value === 'number' ? String(value) : undefined;
  return text !== undefined && (written.startsWith(text) || written.startsWith(text, 1));
}
