// Values as YAML that every version of it reads the same way.
import { isString } from '../../base/values';

export function isFilled(value: unknown): value is object {
  return typeof value === 'object' && value !== null && Object.keys(value).length > 0;
}

export function block(value: unknown, indent: string): string {
  if (Array.isArray(value)) return value.map((item) => `${indent}- ${inline(item)}`).join('\n');
  const lines = Object.entries(value as object).map(
    ([key, child]) =>
      `${indent}${inline(key)}:${isFilled(child) ? `\n${block(child, `${indent}  `)}` : ` ${inline(child)}`}`,
  );
  return lines.join('\n');
}

export function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (isFilled(value)) {
    const entries = Object.entries(value).map(([key, child]) => `${inline(key)}: ${inline(child)}`);
    return `{ ${entries.join(', ')} }`;
  }
  const isPlain =
    isString(value) && /^(?!(?:true|false|null|yes|no|on|off|y|n)$)(?:[\p{L}_$/]|\.\.?\/)[\p{L}\d_./-]*$/iu.test(value);
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return isPlain ? value : JSON.stringify(value).replace(/[\x7F-\x9F\u2028\u2029\uFEFF\uFFFE\uFFFF]/g, escape);
}
