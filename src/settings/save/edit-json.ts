// jsonc-parser's own `modify` moves and drops comments, so its tree only says where to cut.
import { createScanner, parseTree, stripComments, type Node } from 'jsonc-parser';
import { append, commentsInTheWay, cut, lineEnd, lineStart, nest, splice, type Edit, type Finder } from './splice';

const endOf = (node: Node): number => node.offset + node.length;
const treeOf = (text: string): Node | undefined => parseTree(text, [], { allowTrailingComma: true });

/** The properties along the keys, as far as they exist. Of two with one name the last counts, as in JSON.parse. */
function propertiesAlong(root: Node | undefined, keys: readonly string[]): Node[] {
  const properties: Node[] = [];
  let node = root;
  for (const key of keys) {
    const property = node?.type === 'object' && node.children?.findLast(({ children }) => children?.[0]?.value === key);
    if (!property) break;
    properties.push(property);
    node = property.children?.[1];
  }
  return properties;
}

export function finder(text: string): Finder {
  const root = treeOf(text);
  return (keys) => {
    const [key, value] = propertiesAlong(root, keys)[keys.length - 1]?.children ?? [];
    return key && value && { key: key.offset, value: value.offset };
  };
}

export const edit: Edit = (text, keys, value) => {
  const root = treeOf(text);
  const step = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  if (!root) return append(text, JSON.stringify(nest(keys, value), null, step));
  const properties = propertiesAlong(root, keys);
  const property = properties.at(-1);
  const node = property?.children?.[1] ?? root;
  const [key, ...rest] = keys.slice(properties.length);
  if (key !== undefined && node.type === 'object') return insert(text, node, key, nest(rest, value), step);

  const old = value === undefined && property ? property : node;
  const source = text.slice(old.offset, endOf(old));
  if (stripComments(source) !== source) throw commentsInTheWay(keys);
  if (old === property) return remove(text, property);
  const written = render(
    nest(keys.slice(properties.length), value),
    source.includes('\n'),
    indentAt(text, node.offset),
    step,
  );
  return splice(text, node.offset, endOf(node), written);
};

function insert(text: string, object: Node, key: string, value: unknown, step: string): string {
  const last = object.children?.at(-1);
  const close = endOf(object) - 1;
  const comma = last && commaAfter(text, last);
  const closesOwnLine = text.slice(lineStart(text, close), close).trim() === '';
  const outer = indentAt(text, object.offset);
  const isOnOwnLine = last && lineStart(text, last.offset) > object.offset;
  const indent = isOnOwnLine ? indentAt(text, last.offset) : outer + step;
  const entry = (isSpread: boolean): string =>
    `${JSON.stringify(key)}: ${render(value, isSpread && !Array.isArray(value), indent, step)}`;
  if (last && !closesOwnLine) return splice(text, endOf(last), endOf(last), `, ${entry(false)}`);
  if (!closesOwnLine) return splice(text, close, close, `\n${indent}${entry(true)}\n${outer}`);
  const at = lineStart(text, close);
  const added = splice(text, at, at, `${indent}${entry(true)}${comma === undefined ? '' : ','}\n`);
  return last && comma === undefined ? splice(added, endOf(last), endOf(last), ',') : added;
}

function remove(text: string, property: Node): string {
  const own = commaAfter(text, property);
  if (own !== undefined) return cut(cutComma(text, own), property.offset, endOf(property));
  const previous = property.parent?.children?.at(-2);
  const comma = previous && commaAfter(text, previous);
  const without = cut(text, property.offset, endOf(property));
  return comma === undefined ? without : cutComma(without, comma);
}

function cutComma(text: string, offset: number): string {
  const isAlone = text.slice(lineStart(text, offset), lineEnd(text, offset)).trim() === ',';
  return isAlone ? cut(text, offset, offset + 1) : splice(text, offset, offset + 1);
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
