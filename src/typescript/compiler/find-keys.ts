import ts = require('typescript');
import { isAssignment, isNamed, parse, startOf, textOf } from './syntax';

/** The offsets of each key of a script's object literals, and of its value, by the dotted names that lead to it. */
export function keysInScript(text: string, extension: string): Map<string, { key: number; value: number }> {
  const file = parse(`/module${extension}`, text);
  const found = new Map<string, { key: number; value: number }>();
  for (const node of file.nodes) {
    const entry = entryOf(node);
    if (entry) found.set(namesAround(node), { key: startOf(entry.name, file), value: startOf(entry.value, file) });
  }
  return found;
}

interface Entry {
  name: ts.MemberName | ts.StringLiteral;
  value: ts.Node;
}

/** `name: value`, `exports.name = value` or `export const name = value`. */
function entryOf(node: ts.Node): Entry | undefined {
  if (isAssignment(node) && ts.isPropertyAccessExpression(node.left)) {
    const owner = node.left.expression;
    const isExports = isNamed(ts.isPropertyAccessExpression(owner) ? owner.name : owner, 'exports');
    return isExports ? { name: node.left.name, value: node.right } : undefined;
  }
  const isExported = ts.isVariableDeclaration(node) && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export;
  if (!isExported && !ts.isObjectLiteralElement(node)) return undefined;
  const { name, initializer = node } = node as { name?: ts.Node; initializer?: ts.Node } & ts.Node;
  return name && (ts.isIdentifier(name) || ts.isStringLiteral(name)) ? { name, value: initializer } : undefined;
}

function namesAround(node: ts.Node): string {
  const names: string[] = [];
  for (let each: ts.Node | undefined = node; each; each = each.parent) {
    const entry = entryOf(each);
    if (entry) names.unshift(textOf(entry.name));
  }
  return names.join('.');
}
