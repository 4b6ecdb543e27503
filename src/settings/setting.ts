import type { Schema } from '../base/settings-types';
import type { Table } from '../base/values';

export const TYPES = ['boolean', 'number', 'string', 'path', 'glob', 'regexp', 'object', 'function'] as const;
export type Type = (typeof TYPES)[number];

/** One checked entry of the `settings` option. */
export interface Setting {
  key: string;
  variable: string;
  /** Without its dashes. */
  flag: string;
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
  return type !== undefined && !['number', 'boolean', 'object'].includes(type);
}

/** Whether the objects that several layers give it are merged. */
export function merges({ type, list }: Setting): boolean {
  return !type || (type === 'object' && !list);
}
