// The changes to tsc's output that both formats need.
import ts = require('typescript');
import { contains, isNamed, textOf, updatedBy } from './syntax';

const { factory, SyntaxKind } = ts;

/** The variable through which compiled code reaches its `Runtime`. */
export const RUNTIME = '__liftoff';

export function runtimeMember(name: string): ts.Expression {
  return factory.createPropertyAccessExpression(factory.createIdentifier(RUNTIME), name);
}

export function runtimeCall(method: string, ...args: ts.Expression[]): ts.Expression {
  return factory.createCallExpression(runtimeMember(method), undefined, args);
}

/** Gives a copy of a node, for a replacement that has the node inside it. The copy is not replaced in its turn. */
export type Keep = <T extends ts.Node>(node: T) => T;

/**
 * Has tsc's printer ask for a replacement of each node of these kinds. That takes no walk of our own, and comes after
 * tsc's own changes, so it also sees what JSX and decorators become.
 */
export function substitute(
  context: ts.TransformationContext,
  kinds: readonly ts.SyntaxKind[],
  replace: (node: ts.Node, hint: ts.EmitHint, keep: Keep) => ts.Node | undefined,
): void {
  const kept = new Set<ts.Node>();
  const keep: Keep = (node) => {
    const copy = ts.setTextRange((factory as unknown as { cloneNode: Keep }).cloneNode(node), node);
    kept.add(copy);
    return copy;
  };
  const earlier = context.onSubstituteNode;
  for (const kind of kinds) context.enableSubstitution(kind);
  context.onSubstituteNode = (hint, given) => {
    if (kept.has(given)) return given;
    const node = earlier(hint, given);
    return (kinds.includes(node.kind) ? replace(node, hint, keep) : undefined) ?? node;
  };
}

/** Leads `import()` and `import.meta` through the runtime. */
export function redirectImportKeyword(context: ts.TransformationContext): void {
  substitute(context, [SyntaxKind.MetaProperty, SyntaxKind.ImportKeyword], (node, hint) => {
    if (hint !== ts.EmitHint.Expression) return undefined;
    if (!ts.isMetaProperty(node)) return ts.setTextRange(runtimeMember('import'), node);
    return textOf(node.name) === 'meta' ? ts.setTextRange(runtimeMember('meta'), node) : undefined;
  });
}

/** Tells the runtime of each assignment to an exported variable. */
export function announceChanges(context: ts.TransformationContext, names: ReadonlySet<string>): void {
  if (names.size === 0) return;
  const kinds = [SyntaxKind.BinaryExpression, SyntaxKind.PrefixUnaryExpression, SyntaxKind.PostfixUnaryExpression];
  substitute(context, kinds, (node, _hint, keep) =>
    mayChange(node, names) ? runtimeCall('changed', keep(node as ts.Expression)) : undefined,
  );
}

/** Scopes are not looked at: announcing a change that was none does no harm. */
function mayChange(node: ts.Node, names: ReadonlySet<string>): boolean {
  const target = updatedBy(node);
  if (!target || isDefaultInPattern(node)) return false;
  if (ts.isPropertyAccessExpression(target)) return isNamed(target.expression, 'exports');
  return contains(target, (part) => ts.isIdentifier(part) && names.has(textOf(part)));
}

/** In `[a = 1] = list`, `a = 1` looks like an assignment and is none. */
function isDefaultInPattern(node: ts.Node): boolean {
  const parent = ts.getOriginalNode(node).parent as ts.Node | undefined;
  return parent !== undefined && (ts.isArrayLiteralExpression(parent) || ts.isPropertyAssignment(parent));
}
