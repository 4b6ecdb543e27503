// jsonc-parser's own `modify` moves and drops comments, so its tree only says where to cut.
import { createScanner, parseTree, stripComments, type Node } from 'jsonc-parser';
import type { Table } from '../../base/values';
import {
  addTo,
  appended,
  commentsInTheWay,
  cut,
  entryFinder,
  insertion,
  joined,
  lineStart,
  type Addition,
  type Edit,
  type Editor,
  type Finder,
  type Splice,
  type Step,
} from './splice';

export const jsonEditor: Editor = { finder, plan, obstacleTo };

const endOf = (node: Node): number => node.offset + node.length;
const treeOf = (text: string): Node | undefined => parseTree(text, [], { allowTrailingComma: true });
const nameOf = (property: Node): unknown => property.children?.[0]?.value;
const propertyOf = entryFinder((object: Node) => (object.children ?? []).map((each) => [nameOf(each), each]));

/** The properties along the keys, as far as they exist. */
function propertiesAlong(root: Node | undefined, keys: readonly string[]): Node[] {
  const properties: Node[] = [];
  let node = root;
  for (const key of keys) {
    const property = node?.type === 'object' && propertyOf(node, key);
    if (!property) break;
    properties.push(property);
    node = property.children?.[1];
  }
  return properties;
}

function finder(text: string): Finder {
  const root = treeOf(text);
  return (keys) => {
    const [key, value] = propertiesAlong(root, keys)[keys.length - 1]?.children ?? [];
    return key && value && { key: key.offset, value: value.offset };
  };
}

function plan(text: string, edits: readonly Edit[]): Step[] {
  const root = treeOf(text);
  const step = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const steps: Step[] = [];
  const additions = new Map<Node | undefined, Addition>();
  for (const edit of edits) {
    const properties = propertiesAlong(root, edit.keys);
    const property = properties.at(-1) as Node;
    const node = properties.length > 0 ? property.children?.[1] : root;
    if (properties.length < edit.keys.length) {
      addTo(additions, node, edit, properties.length);
      continue;
    }
    const old = edit.value === undefined ? property : (node as Node);
    const source = text.slice(old.offset, endOf(old));
    if (stripComments(source) !== source) throw commentsInTheWay(edit.keys);
    steps.push({ ...(old === property ? remove(text, old) : replace(text, old, edit.value, step)), edits: [edit] });
  }
  for (const [node, { values, edits }] of additions) steps.push({ ...add(text, node, values, step), edits });
  return steps;
}

function obstacleTo(text: string, { keys }: Edit): string | undefined {
  const isRepeated = (property: Node): boolean =>
    property.parent?.children?.find((each) => nameOf(each) === nameOf(property)) !== property;
  return propertiesAlong(treeOf(text), keys).some(isRepeated) ? 'the file has that key twice' : undefined;
}

function replace(text: string, node: Node, value: unknown, step: string): Splice {
  const isSpread = text.slice(node.offset, endOf(node)).includes('\n');
  const indent = isSpread ? indentAt(text, node.offset) : '';
  return { start: node.offset, end: endOf(node), text: render(value, isSpread, indent, step) };
}

/** `node` is an object, a `null` in its place, or nothing in an empty file. */
function add(text: string, node: Node | undefined, values: Table, step: string): Splice {
  if (!node) return appended(text, JSON.stringify(values, null, step));
  if (node.type !== 'object') return replace(text, node, values, step);
  const last = node.children?.at(-1);
  const close = endOf(node) - 1;
  const closesOwnLine = text.slice(lineStart(text, close), close).trim() === '';
  const outer = indentAt(text, node.offset);
  const isOnOwnLine = last && lineStart(text, last.offset) > node.offset;
  const indent = isOnOwnLine ? indentAt(text, last.offset) : outer + step;
  const isSpread = closesOwnLine || !last;
  const entries = Object.entries(values).map(
    ([key, value]) => `${JSON.stringify(key)}: ${render(value, isSpread && !Array.isArray(value), indent, step)}`,
  );
  if (last && !closesOwnLine) return insertion(endOf(last), `, ${entries.join(', ')}`);
  const lines = entries.map((entry) => indent + entry).join(',\n');
  if (!closesOwnLine) return insertion(close, `\n${lines}\n${outer}`);
  const hasTrailingComma = last !== undefined && commaAfter(text, last) !== undefined;
  const added = insertion(lineStart(text, close), `${lines}${hasTrailingComma ? ',' : ''}\n`);
  // The range starts at the last value, since it must be made after any removal of that.
  return last ? joined(text, [insertion(endOf(last), hasTrailingComma ? '' : ','), added]) : added;
}

function remove(text: string, property: Node): Splice {
  const own = commaAfter(text, property);
  if (own === endOf(property)) return cut(text, property.offset, own + 1);
  const previous = property.parent?.children?.at(-2);
  const comma = own ?? (previous && commaAfter(text, previous));
  const entry = cut(text, property.offset, endOf(property));
  if (comma === undefined) return entry;
  const withLine = cut(text, comma, comma + 1);
  const isAlone = text[withLine.end - 1] === '\n';
  return joined(text, [entry, isAlone ? withLine : { start: comma, end: comma + 1, text: '' }]);
}

function commaAfter(text: string, node: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(node));
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined;
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? '';
}

function render(value: unknown, isSpread: boolean, indent: string, step: string): string {
  const spread = JSON.stringify(value, null, step);
  return isSpread
    ? spread.replaceAll('\n', `\n${indent}`)
    : spread.replace(/(,?)\n[ \t]*/g, (_, comma) => (comma ? ', ' : ''));
}
