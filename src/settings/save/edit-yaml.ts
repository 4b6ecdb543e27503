// Printing a parsed document again would restyle all of it, so the parser only says where to cut.
import {
  isCollection,
  isMap,
  isPair,
  isScalar,
  Lexer,
  parseDocument,
  type Pair,
  type ParsedNode,
  type YAMLMap,
} from 'yaml';
import { isPlainObject, isString } from '../../base/values';
import { append, commentsInTheWay, cut, lineEnd, lineStart, nest, splice, type Edit, type Finder } from './splice';

type Entry = Pair<ParsedNode, ParsedNode | null>;
type Mapping = YAMLMap.Parsed;

const treeOf = (text: string): ParsedNode | null => parseDocument(text, { uniqueKeys: false }).contents;

/** The entries along the keys, as far as they are written out. */
function entriesAlong(root: ParsedNode | null, keys: readonly string[]): Entry[] {
  const entries: Entry[] = [];
  let node = root;
  for (const name of keys) {
    const entry =
      isMap(node) &&
      node.items.find(
        ({ key }) => isScalar(key) && (typeof key.value === 'number' ? key.source : String(key.value)) === name,
      );
    if (!entry) break;
    entries.push(entry);
    node = entry.value;
  }
  return entries;
}

export function finder(text: string): Finder {
  const root = treeOf(text);
  return (keys) => {
    const entry = entriesAlong(root, keys)[keys.length - 1];
    return entry && { key: entry.key.range[0], value: (entry.value ?? entry.key).range[0] };
  };
}

export const edit: Edit = (text, keys, value) => {
  const root = treeOf(text);
  const entries = entriesAlong(root, keys);
  const entry = entries.at(-1);
  const missing = keys.slice(entries.length);
  const node = entry ? entry.value : root;
  if (missing.length > 0 && isMap(node)) return insert(text, node, nest(missing, value));
  if (!entry) return append(text, block(nest(keys, value), ''));
  if (missing.length > 0 && !(isScalar(node) && node.value === null)) {
    throw new Error(
      `${keys.slice(0, entries.length).join('.')} is an alias, which other keys may share. Edit it by hand`,
    );
  }
  if (value !== undefined) return replace(text, entry, nest(missing, value), keys);

  const parent = entries.at(-2);
  const mapping = (parent?.value ?? root) as Mapping;
  if (parent && mapping.items.length === 1) return replace(text, parent, {}, keys);
  const [start, end] = [entry.key.range[0], endOf(text, entry)];
  assertNoComments(text.slice(start, end), keys);
  return cut(text, start, end + (mapping.flow ? (/^\s*,/.exec(text.slice(end))?.[0].length ?? 0) : 0));
};

function insert(text: string, mapping: Mapping, added: unknown): string {
  const last = mapping.items.at(-1);
  if (mapping.flow || !last) {
    const at = last ? endOf(text, last) : mapping.range[0] + 1;
    return splice(text, at, at, `${last ? ', ' : ''}${inline(added).slice(2, -2)}`);
  }
  const at = lineEnd(text, endOf(text, last));
  return splice(text, at, at, `\n${block(added, indentOf(text, last.key.range[0]))}`);
}

function replace(text: string, entry: Entry, value: unknown, keys: readonly string[]): string {
  const node = entry.value;
  const afterColon = text.indexOf(':', entry.key.range[1]) + 1;
  const end = Math.max(afterColon, endOf(text, entry));
  const start = node && node.range[0] < end ? node.range[0] : end;
  assertNoComments(text.slice(start, end), keys);
  const isBlock = isCollection(node) && !node.flow;
  if (isBlock && isFilled(value) && isMap(node) === isPlainObject(value)) {
    return splice(text, start, end, block(value, indentOf(text, start)).trimStart());
  }
  const gap = text.slice(afterColon, start);
  if (gap === '' || /^\s*\n\s*$/.test(gap)) return splice(text, afterColon, end, ` ${inline(value)}`);
  // A list may stand as far left as its key, but nothing else may.
  return splice(text, start, end, `${/\n *$/.test(gap) ? '  ' : ''}${inline(value)}`);
}

/** Where the last character of a value is. The range of a block goes on over the comments that follow it. */
function endOf(text: string, node: Entry | ParsedNode): number {
  if (isPair(node)) {
    const isEmpty = !node.value || node.value.range[0] === node.value.range[1];
    if (!isEmpty) return endOf(text, node.value as ParsedNode);
    const keyEnd = node.key.range[1];
    return keyEnd + (/^[ \t]*:/.exec(text.slice(keyEnd))?.[0].length ?? 0);
  }
  const last = isCollection(node) && !node.flow ? node.items.at(-1) : undefined;
  return last ? endOf(text, last) : text.slice(0, node.range[1]).trimEnd().length;
}

function assertNoComments(source: string, keys: readonly string[]): void {
  if ([...new Lexer().lex(source)].some((token) => token.startsWith('#'))) throw commentsInTheWay(keys);
}

function indentOf(text: string, offset: number): string {
  return ' '.repeat(offset - lineStart(text, offset));
}

function isFilled(value: unknown): value is object {
  return typeof value === 'object' && value !== null && Object.keys(value).length > 0;
}

function block(value: unknown, indent: string): string {
  if (Array.isArray(value)) return value.map((item) => `${indent}- ${inline(item)}`).join('\n');
  const lines = Object.entries(value as object).map(
    ([key, child]) =>
      `${indent}${inline(key)}:${isFilled(child) ? `\n${block(child, `${indent}  `)}` : ` ${inline(child)}`}`,
  );
  return lines.join('\n');
}

function inline(value: unknown): string {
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
