// Finds where a variable of a file's top level is declared and used.
import ts = require('typescript');
import type { Plain } from './plain';
import { startOf, textOf, withWrappers } from './syntax';

export interface Variable {
  /** The names in its declarations. An import has none. */
  declarations: ts.Identifier[];
  uses: ts.Identifier[];
  /** Every word of that name, in types too. */
  mentions: ts.Identifier[];
}

/** What tsc's helpers and metadata use. They mean the global, even in a file that imports or exports the name. */
const USED_BY_TSC = new Set([
  ...['Array', 'BigInt', 'Boolean', 'Function', 'Number', 'Object', 'Promise', 'Reflect', 'String', 'Symbol'],
  ...['Error', 'SuppressedError', 'TypeError', 'module', 'require'],
]);

export function variablesIn(plain: Plain, isWritten: (name: ts.Identifier) => boolean): (name: string) => Variable {
  const byName = new Map<string, ts.Identifier[]>();
  for (const node of plain.tree.nodes.filter(ts.isIdentifier)) {
    const known = byName.get(textOf(node));
    if (known) known.push(node);
    else byName.set(textOf(node), [node]);
  }
  return (name) => {
    const mentions = byName.get(name) ?? [];
    const all = mentions.filter((node) => plain.has(node));
    const inner = all.flatMap((node) => scopeOf(node) ?? []).filter((scope) => scope !== plain.tree);
    const isHidden = (node: ts.Node): boolean => inner.some(({ pos, end }) => pos <= node.pos && node.end <= end);
    const declarations = all.filter((node) => scopeOf(node) === plain.tree);
    // For an enum or a namespace, tsc writes a bare `var` and uses of that.
    const isBare = declarations.some(({ parent }) => ts.isVariableDeclaration(parent) && !parent.initializer);
    const isGlobal = (node: ts.Identifier): boolean => USED_BY_TSC.has(name) && !isBare && !isWritten(node);
    return { declarations, uses: all.filter((node) => isUse(node) && !isHidden(node) && !isGlobal(node)), mentions };
  };
}

function isUse(node: ts.Identifier): boolean {
  const { name, propertyName, label } = node.parent as Partial<Record<string, ts.Node>> & ts.Node;
  return ts.isShorthandPropertyAssignment(node.parent) || ![name, propertyName, label].includes(node);
}

/** Where a name is in force, if this is its declaration. The code is strict, so a function belongs to its block. */
function scopeOf(name: ts.Identifier): ts.TextRange | undefined {
  const { parent } = name;
  if ((parent as ts.NamedDeclaration).name !== name) return undefined;
  if (ts.isFunctionExpression(parent) || ts.isClassExpression(parent)) return parent;
  if (ts.isFunctionDeclaration(parent) || ts.isClassDeclaration(parent)) return blockAround(parent);
  const root = ts.isBindingElement(parent) ? ts.walkUpBindingElementsAndPatterns(parent) : parent;
  // A method's computed name lies before its parameters, and does not see them.
  if (ts.isParameter(root)) return { pos: root.parent.parameters.pos, end: root.parent.end };
  if (!ts.isVariableDeclaration(root)) return undefined;
  if (ts.isCatchClause(root.parent)) return root.parent;
  return root.parent.flags & ts.NodeFlags.BlockScoped ? blockAround(root) : ts.findAncestor(root, isScopeOfVar);
}

function blockAround(node: ts.Node): ts.Node | undefined {
  const kinds = [
    ts.isSourceFile,
    ts.isBlock,
    ts.isCaseBlock,
    ts.isForStatement,
    ts.isForInStatement,
    ts.isForOfStatement,
  ];
  return ts.findAncestor(node, (each) => kinds.some((is) => is(each)));
}

function isScopeOfVar(node: ts.Node): boolean {
  if (!ts.isBlock(node)) return ts.isSourceFile(node);
  return ts.isFunctionLike(node.parent) || ts.isClassStaticBlockDeclaration(node.parent);
}

/** The call, `new` or tagged template whose callee this is. */
export function callOf(node: ts.Node): ts.Node | undefined {
  const callee = withWrappers(node);
  const { parent } = callee;
  if (ts.isTaggedTemplateExpression(parent)) return parent.tag === callee ? parent : undefined;
  const isCall = ts.isCallExpression(parent) || ts.isNewExpression(parent);
  return isCall && parent.expression === callee ? parent : undefined;
}

/** Makes a use of a variable read a property, such as `lib_1.name`. Called, it must still have no `this`. */
export function readFrom(plain: Plain, use: ts.Identifier, property: string): void {
  if (ts.isShorthandPropertyAssignment(use.parent) && use.parent.name === use) plain.before(use, `${textOf(use)}: `);
  const call = callOf(use);
  if (call && !ts.isNewExpression(call)) wrap(plain, use, '0, ');
  plain.replace(use, property);
}

/** Puts a node in brackets, after `first`. A statement must not start with one, or it could go on from the line above. */
export function wrap(plain: Plain, node: ts.Node, first: string): void {
  const statement = ts.findAncestor(node, ts.isExpressionStatement);
  const isFirst = statement && startOf(statement, plain.tree) === startOf(node, plain.tree);
  plain.before(node, `${isFirst ? '0, ' : ''}(${first}`);
  plain.after(node, ')');
}
