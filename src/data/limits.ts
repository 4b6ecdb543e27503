import { LiftoffError } from '../base/liftoff-error';

export const MAX_BYTES = 16 * 1024 * 1024;
export const MAX_DEPTH = 200;
/** Twice the largest file. At two bytes a character, and with one copy of it, that fits a heap of 256 MB. */
export const MAX_EXPANDED = 32_000_000;
/** How many values YAML aliases may add to those that the file spells out. */
export const MAX_ALIASED_VALUES = 1_000_000;

export function overLimit(file: string, problem: string): LiftoffError {
  return new LiftoffError('LIFTOFF_LIMIT', `${file}: ${problem}`, { path: file });
}

export function checkSize(file: string, bytes: number): void {
  if (bytes <= MAX_BYTES) return;
  throw overLimit(file, `the file has ${bytes} bytes, and the limit is 16 MB. Keep bulk data in another file.`);
}

export function tooDeep(file: string): LiftoffError {
  return overLimit(file, `values are nested more than ${MAX_DEPTH} levels deep, or contain themselves. Flatten them.`);
}

export function runawayAliases(file: string): LiftoffError {
  return overLimit(file, `YAML aliases expand to more than ${MAX_ALIASED_VALUES} values. Use fewer of them.`);
}

// Strings and comments are matched only so that the brackets inside them are passed over.
const JSON_TOKEN = /[[\]{}]|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'[^'\\\n]*(?:\\.[^'\\\n]*)*'?|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

/** Refuses deep JSON before it is parsed, since the parsed value alone could exhaust the heap. */
export function checkBrackets(text: string, file: string): void {
  if (text.length <= MAX_DEPTH) return;
  let depth = 0;
  for (const [token] of text.matchAll(JSON_TOKEN)) {
    if (token === ']' || token === '}') depth--;
    else if (token === '[' || token === '{') depth++;
    if (depth > MAX_DEPTH) throw tooDeep(file);
  }
}

/** The same for the dotted keys and section names of TOML and INI. */
export function checkDottedKeys(text: string, file: string): void {
  const segment = String.raw`(?:[\w-]+|"[^"\n]*"|'[^'\n]*')[ \t]*\.[ \t]*`;
  if (new RegExp(String.raw`^[ \t]*(?:\[\[?[ \t]*)?(?:${segment}){${MAX_DEPTH + 1}}`, 'm').test(text))
    throw tooDeep(file);
}

/** For a parsed value, how much longer its text is than its file's, through YAML aliases. */
export const aliasedLengths = new WeakMap<object, number>();

/** Checks a parsed value's depth and expanded size, and gives its tables the ordinary prototype. */
export function checkTree(root: unknown, text: string, file: string): unknown {
  let budget = text.length + MAX_ALIASED_VALUES;
  let length = 0;
  const visit = (value: unknown, depth: number): void => {
    budget--;
    if (budget < 0) throw runawayAliases(file);
    if (typeof value === 'string') length += value.length;
    if (typeof value !== 'object' || value === null) return;
    if (depth > MAX_DEPTH) throw tooDeep(file);
    if (Object.getPrototypeOf(value) === null) Object.setPrototypeOf(value, Object.prototype);
    if (!Array.isArray(value)) for (const key in value) length += key.length;
    for (const child of Array.isArray(value) ? value : Object.values(value)) visit(child, depth + 1);
  };
  visit(root, 1);
  if (length > text.length) aliasedLengths.set(Object(root) as object, length - text.length);
  return root;
}
