import { inspect } from 'node:util';

/** A value as it appears in a message: on one short line, with no control characters. */
export function show(value: unknown): string {
  const text = typeof value === 'string' ? JSON.stringify(value) : inspect(value, { breakLength: Infinity, depth: 2 });
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}
