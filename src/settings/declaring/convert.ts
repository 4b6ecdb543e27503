import path from 'node:path';
import { withSlashes } from '../../base/node/platform';
import { isFunction, isPlainObject, isString, toList } from '../../base/values';
import { hasHugeInteger, isInexact, roundedLiteral, withInexactQuoted } from '../../data/integers';
import { expandHome } from '../../discover/folders';
import { isTextual, type Setting, type Type } from './setting';

/** Returned and not thrown, because all bad values are reported together. */
export class Refusal {
  constructor(
    readonly expected: string,
    readonly value: unknown,
  ) {}
}

type Converter = readonly [expected: string, convert: (value: unknown, setting: Setting) => unknown];

const EXACT = 'a number small enough to be held exactly, or else text';

const nonEmpty = (value: unknown): unknown => (isString(value) && value.trim() ? value : undefined);

const CONVERTERS: Record<Type, Converter> = {
  boolean: ['true or false', toBoolean],
  number: ['a number', toNumber],
  string: ['a string', (value) => (isString(value) ? value : undefined)],
  path: ['a path', nonEmpty],
  glob: ['a glob', nonEmpty],
  regexp: ['a regular expression', toRegExp],
  object: ['an object', (value) => [isString(value) ? fromJson(value) : value].find(isPlainObject)],
  function: ['a function', toFunction],
  any: ['any value', (value) => value],
};

/** A value as its setting's type, or a Refusal. Paths and globs are taken from `base`. */
export function convert(setting: Setting, value: unknown, base: string): unknown {
  if (!setting.list) return convertItem(setting, value, base);
  const items = isString(value) ? splitList(setting, value) : toList(value);
  if (!items) return refusalOfRounded(setting, value) ?? new Refusal('a list, written as a,b or as JSON', value);
  const converted = Array.from(items, (item) => convertItem(setting, item, base));
  const refusals = converted.filter((item) => item instanceof Refusal);
  if (!refusals[0]) return converted;
  if (refusals[0].expected === EXACT) return refusals[0];
  const refused = refusals.map((refusal) => refusal.value);
  return new Refusal(`a list with each item ${refusals[0].expected}`, refused);
}

export function tooLarge(literal: string): Refusal {
  return new Refusal(EXACT, literal);
}

/** For text with an integer that would be rounded: alone, or in JSON. */
function refusalOfRounded({ type }: Setting, text: unknown): Refusal | undefined {
  const holdsNumbers = type === 'number' || type === 'object';
  if (!holdsNumbers || !isString(text) || text.length < 16) return undefined;
  if (isInexact(text)) return tooLarge(text);
  const json = fromJson(text);
  const literal = hasHugeInteger(json) ? roundedLiteral(json, fromJson(withInexactQuoted(text))) : undefined;
  return literal === undefined ? undefined : tooLarge(literal);
}

export function choiceNames({ choices }: Setting): string[] {
  return Array.isArray(choices) ? choices.map(String) : Object.keys(choices ?? {});
}

function convertItem(setting: Setting, value: unknown, base: string): unknown {
  const { type, choices } = setting;
  if (!type || type === 'any') return value;
  const [expected, converter] = CONVERTERS[type];
  const rounded = refusalOfRounded(setting, value);
  if (rounded) return rounded;
  const converted = converter(value, setting);
  if (converted === undefined || (Array.isArray(choices) && !choices.includes(converted))) {
    return new Refusal(choices ? `one of ${choiceNames(setting).join(', ')}` : expected, value);
  }
  // By custom a lone dash is standard input or output.
  if (converted === '-') return converted;
  if (type === 'path') return path.resolve(base, withHome(converted as string));
  return type === 'glob' ? anchorGlob(converted as string, base) : converted;
}

/** Text as a list: JSON, or items between commas. Returns nothing for JSON that is broken, or would be rounded. */
export function splitList(setting: Setting, text: string): unknown[] | undefined {
  const { type } = setting;
  const json = /^\s*[[{]/.test(text) ? fromJson(text) : undefined;
  if (json !== undefined && refusalOfRounded(setting, text)) return undefined;
  if (type === 'object' && isPlainObject(json)) return [json];
  // To a pattern, `[123]` is a class of characters.
  const isPattern = type === 'glob' || type === 'regexp';
  if (Array.isArray(json) && (!isPattern || json.every(isString)))
    return (isTextual(setting) ? fromJson(withNumbersQuoted(text)) : json) as unknown[];
  const mayHaveBrackets = isPattern || type === 'path';
  if (/^\s*\[\s*["'{]/.test(text) || (!mayHaveBrackets && /^\s*\[.*\]\s*$/s.test(text))) return undefined;
  return (isPattern ? splitOutsideBrackets(text) : text.split(',')).map((item) => item.trim()).filter(Boolean);
}

/** So that `[1.10]` keeps its zero. The JSON is known to be valid. */
function withNumbersQuoted(json: string): string {
  return json.replace(/"(?:[^"\\]|\\.)*"|(-?\d[\d.e+-]*)/gi, (token, number) => (number ? `"${token}"` : token));
}

/** The commas in `*.{js,ts}` and `a{1,2}` belong to the pattern. */
function splitOutsideBrackets(text: string): string[] {
  const items: string[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: token, index } of text.matchAll(/\\.|[,()[\]{}]/g)) {
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token)) depth = Math.max(0, depth - 1);
    else if (token === ',' && depth === 0) {
      items.push(text.slice(start, index));
      start = index + 1;
    }
  }
  return [...items, text.slice(start)];
}

function toBoolean(value: unknown): boolean | undefined {
  if (typeof value === 'boolean') return value;
  const word = isString(value) || typeof value === 'number' ? String(value).trim().toLowerCase() : '';
  if (['true', 'yes', 'y', 'on', '1'].includes(word)) return true;
  return ['false', 'no', 'n', 'off', '0'].includes(word) ? false : undefined;
}

/** Text that would be rounded does not get here: `convertItem` refuses it first. */
function toNumber(value: unknown): number | undefined {
  if (typeof value === 'number') return Number.isNaN(value) ? undefined : value;
  if (!isString(value) || !value.trim()) return undefined;
  const number = Number(value);
  return Number.isFinite(number) ? number : undefined;
}

function toRegExp(value: unknown): RegExp | undefined {
  if (value instanceof RegExp) return new RegExp(value);
  if (!isString(value) || !value) return undefined;
  const [, source = value, flags] = /^\/(.+)\/([dgimsuvy]*)$/s.exec(value) ?? [];
  return unlessMalformed(() => new RegExp(source, flags));
}

function toFunction(value: unknown, { choices }: Setting): unknown {
  if (isFunction(value)) return value;
  return isString(value) && isPlainObject(choices) && Object.hasOwn(choices, value) ? choices[value] : undefined;
}

function withHome(file: string): string {
  return ['~', '~/', '~\\'].includes(file.slice(0, 2)) ? expandHome(file) : file;
}

function anchorGlob(written: string, base: string): string {
  if (/^!(?!\()/.test(written)) return `!${anchorGlob(written.slice(1), base)}`;
  const glob = withSlashes(written);
  if (path.isAbsolute(glob)) return glob;
  const [folder, rest] = glob.startsWith('~/') ? [expandHome('~'), glob.slice(2)] : [base, glob];
  // A folder such as "site (old)" must match only itself. Every glob library takes brackets as an escape.
  const start = withSlashes(folder).replace(/[*?[\]{}()]/g, '[$&]');
  // Joining would make one slash of the two that start a UNC path.
  return (start.startsWith('//') ? '/' : '') + path.posix.join(start, rest);
}

function fromJson(text: string): unknown {
  return unlessMalformed((): unknown => JSON.parse(text));
}

/** The caller refuses the value by name. The parser's own message would quote it, secret or not. */
function unlessMalformed<T>(parse: () => T): T | undefined {
  try {
    return parse();
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}
