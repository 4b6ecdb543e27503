// Printing a parsed document again would restyle all of it, so the parser only says where to cut.
import {
  isAlias,
  isCollection,
  isMap,
  isPair,
  isScalar,
  Lexer,
  parseAllDocuments,
  visit,
  type Pair,
  type ParsedNode,
  type YAMLMap,
} from 'yaml';
import { isPlainObject, type Table } from '../../base/values';
import { block, inline, isFilled } from './print-yaml';
import {
  addTo,
  appended,
  commentsInTheWay,
  cut,
  entryFinder,
  insertion,
  lineEnd,
  lineStart,
  type Addition,
  type Edit,
  type Editor,
  type Finder,
  type Splice,
  type Step,
} from './splice';

type Entry = Pair<ParsedNode, ParsedNode | null>;
type Mapping = YAMLMap.Parsed;

export const yamlEditor: Editor = { finder, plan, obstacleTo };

/** Empty documents are passed over, as they are in reading. */
function treeOf(text: string): ParsedNode | null {
  const roots = [...parseAllDocuments(text, { uniqueKeys: false })].map(({ contents }) => contents);
  return roots.find(isMap) ?? roots[0] ?? null;
}

const entryOf = entryFinder((mapping: Mapping) => mapping.items.map((entry) => [nameOf(entry), entry]));

function nameOf({ key }: Entry): string | undefined {
  if (!isScalar(key)) return undefined;
  return typeof key.value === 'number' ? key.source : String(key.value);
}

/** The entries along the keys, as far as they are written out. */
function entriesAlong(root: ParsedNode | null, keys: readonly string[]): Entry[] {
  const entries: Entry[] = [];
  let node = root;
  for (const name of keys) {
    const entry = isMap(node) && entryOf(node, name);
    if (!entry) break;
    entries.push(entry);
    node = entry.value;
  }
  return entries;
}

function finder(text: string): Finder {
  const root = treeOf(text);
  return (keys) => {
    const entry = entriesAlong(root, keys)[keys.length - 1];
    return entry && { key: entry.key.range[0], value: (entry.value ?? entry.key).range[0] };
  };
}

function plan(text: string, edits: readonly Edit[]): Step[] {
  const root = treeOf(text);
  const steps: Step[] = [];
  const additions = new Map<Entry | undefined, Addition>();
  const removals = new Map<Mapping, number>();
  for (const edit of edits) {
    const { keys, value } = edit;
    const entries = entriesAlong(root, keys);
    const entry = entries.at(-1);
    if (!entry || entries.length < keys.length) {
      assertCanGain(entry, edit, entries.length);
      addTo(additions, entry, edit, entries.length);
    } else if (value !== undefined) {
      steps.push({ ...replace(text, entry, value, keys), edits: [edit] });
    } else {
      const parent = entries.at(-2);
      const mapping = (parent?.value ?? root) as Mapping;
      const count = (removals.get(mapping) ?? 0) + 1;
      removals.set(mapping, count);
      // The last key to go leaves `{}`, and so waits for the others.
      if (count > 1 && count === mapping.items.length) continue;
      const isOnly = parent && mapping.items.length === 1;
      steps.push({ ...(isOnly ? replace(text, parent, {}, keys) : remove(text, mapping, entry, keys)), edits: [edit] });
    }
  }
  for (const [entry, { values, edits }] of additions) {
    const node = entry ? entry.value : root;
    if (isMap(node) && removals.has(node)) continue;
    if (isMap(node)) steps.push({ ...add(text, node, values), edits });
    else steps.push({ ...(entry ? replace(text, entry, values, []) : fill(text, node, values)), edits });
  }
  return steps;
}

/** For an edit whose keys from `depth` on are not written out under `entry`. */
function assertCanGain(entry: Entry | undefined, { keys, value }: Edit, depth: number): void {
  if (isAlias(entry?.value)) {
    throw new Error(`${keys.slice(0, depth).join('.')} is an alias, which other keys may share. Edit it by hand`);
  }
  if (value === undefined) throw new Error(`${keys.join('.')} comes from a merge key (<<). Edit it by hand`);
}

function obstacleTo(text: string, { keys, value }: Edit): string | undefined {
  const root = treeOf(text);
  const along = [root, ...entriesAlong(root, keys).map((entry) => entry.value)];
  const own = along[keys.length] ?? null;
  const anchors = along.map((node) => node?.anchor);
  visit(own, { Node: (_, node) => void anchors.push(node.anchor) });
  const aliased: string[] = [];
  visit(root, { Alias: (_, { source }) => void aliased.push(source) });
  if (aliased.some((anchor) => anchors.includes(anchor))) return 'an alias or a merge key shares it';
  const hasMergeKey = along.slice(0, keys.length).some((node) => isMap(node) && entryOf(node, '<<'));
  if (hasMergeKey && (value === undefined || !own)) return 'a merge key (<<) gives it a value too';
  return along.some((node) => node?.tag) ? 'a tag gives it another type' : undefined;
}

function add(text: string, mapping: Mapping, values: Table): Splice {
  const last = mapping.items.at(-1);
  if (mapping.flow || !last) {
    return insertion(
      last ? endOf(text, last) : mapping.range[0] + 1,
      `${last ? ', ' : ''}${inline(values).slice(2, -2)}`,
    );
  }
  return insertion(lineEnd(text, endOf(text, last)), `\n${block(values, indentOf(text, mapping.range[0]))}`);
}

/** For a document with nothing in it, or with a lone `null`. */
function fill(text: string, root: ParsedNode | null, values: Table): Splice {
  const lines = block(values, '');
  const [start = 0, end = 0] = root?.range ?? [];
  if (start < end) return { start, end, text: lineStart(text, start) === start ? lines : `\n${lines}` };
  const documentEnd = text.search(/^\.\.\.(?:\s|$)/m);
  return documentEnd === -1 ? appended(text, lines) : insertion(documentEnd, `${lines}\n`);
}

function remove(text: string, mapping: Mapping, entry: Entry, keys: readonly string[]): Splice {
  const [start, end] = [entry.key.range[0], endOf(text, entry)];
  assertNoComments(text.slice(start, end), keys);
  const following = (pattern: RegExp, offset: number): number =>
    offset + (Object.assign(pattern, { lastIndex: offset }).exec(text)?.[0].length ?? 0);
  if (mapping.flow) return cut(text, start, following(/\s*,/y, end));
  const removal = cut(text, start, end);
  // Blank lines would become part of a `|+` block above.
  const isBelowKept = text.includes('+') && endsInKeptLines(text, mapping.items[mapping.items.indexOf(entry) - 1]);
  return isBelowKept ? { ...removal, end: following(/(?: *\n)*/y, removal.end) } : removal;
}

function replace(text: string, entry: Entry, value: unknown, keys: readonly string[]): Splice {
  const node = entry.value;
  const keyEnd = entry.key.range[1];
  // In braces, a key may stand alone.
  if (!node) return insertion(keyEnd, `: ${inline(value)}`);
  const afterColon = text.indexOf(':', keyEnd) + 1;
  const end = Math.max(afterColon, endOf(text, entry));
  const start = Math.min(node.range[0], end);
  assertNoComments(text.slice(start, end), keys);
  const isBlock = isCollection(node) && !node.flow;
  if (isBlock && isFilled(value) && isMap(node) === isPlainObject(value)) {
    const lines = block(value, indentOf(text, start)).trimStart();
    // Items that are only added go after the last one's comment, which must stay with it.
    const isAppended = lines.startsWith(`${text.slice(start, end)}\n`);
    return isAppended ? insertion(lineEnd(text, end), lines.slice(end - start)) : { start, end, text: lines };
  }
  const gap = text.slice(afterColon, start);
  if (gap === '' || /^\s*\n\s*$/.test(gap)) return { start: afterColon, end, text: ` ${inline(value)}` };
  // A list may stand as far left as its key, but nothing else may.
  return { start, end, text: `${/\n *$/.test(gap) ? '  ' : ''}${/\s$/.test(gap) ? '' : ' '}${inline(value)}` };
}

/** The value that an entry's text ends with. */
function lastValueOf(node: Entry | ParsedNode): Entry | ParsedNode {
  if (isPair(node)) return node.value && !isEmpty(node.value) ? lastValueOf(node.value) : node;
  const last = isCollection(node) && !node.flow ? node.items.at(-1) : undefined;
  return last ? lastValueOf(last) : node;
}

function isEmpty({ range, anchor, tag }: ParsedNode): boolean {
  return range[0] === range[1] && !anchor && !tag;
}

/** Where the last character of an entry is. The range of a block goes on over the comments that follow it. */
function endOf(text: string, entry: Entry): number {
  const last = lastValueOf(entry);
  if (isPair(last)) return last.value ? text.indexOf(':', last.key.range[1]) + 1 : last.key.range[1];
  let end = last.range[1];
  // The blank lines at the end of a block scalar's range are part of its value.
  if (isScalar(last) && last.type?.startsWith('BLOCK')) return text[end - 1] === '\n' ? end - 1 : end;
  while (end > 0 && text.charAt(end - 1).trim() === '') end--;
  return end;
}

function endsInKeptLines(text: string, entry: Entry | undefined): boolean {
  const last = entry && lastValueOf(entry);
  return isScalar(last) && /^[|>]\d?\+/.test(text.slice(last.range[0], last.range[0] + 3));
}

function assertNoComments(source: string, keys: readonly string[]): void {
  const hasComment = source.includes('#') && [...new Lexer().lex(source)].some((token) => token.startsWith('#'));
  if (hasComment) throw commentsInTheWay(keys);
}

function indentOf(text: string, offset: number): string {
  return ' '.repeat(offset - lineStart(text, offset));
}
