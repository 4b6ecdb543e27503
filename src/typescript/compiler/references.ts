// Makes each use of an import read it afresh, which keeps it live.
import ts = require('typescript');
import { RUNTIME, runtimeMember, substitute, type Keep } from './rewrite';
import { internals, textOf } from './syntax';

const { factory, SyntaxKind } = ts;

type Call = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;
type Context = ts.TransformationContext & {
  getEmitResolver(): { getReferencedImportDeclaration(node: ts.Identifier): ts.Node | undefined };
};

const CALLS = [SyntaxKind.CallExpression, SyntaxKind.NewExpression, SyntaxKind.TaggedTemplateExpression];

/** The name of an import. One that tsc adds for JSX gets its final name only in print, and so gets ours. */
export function localNameOf(name: ts.Identifier): string {
  return internals.isGeneratedIdentifier(name) ? RUNTIME + textOf(name) : textOf(name);
}

/** `imports` has the local names. `onUse` hears of each that is used as a value. */
export function readImportsLive(
  context: ts.TransformationContext,
  imports: ReadonlyMap<string, unknown>,
  onUse: (name: string) => void,
): void {
  const resolver = (context as Context).getEmitResolver();
  const readingOf = (node: ts.Node): ts.Expression | undefined => {
    if (!ts.isIdentifier(node) || !imports.has(localNameOf(node))) return undefined;
    const declaration = resolver.getReferencedImportDeclaration(node);
    if (!declaration || ts.isImportEqualsDeclaration(declaration)) return undefined;
    if (!isInMetadata(node) && !isDefaultExport(node)) onUse(localNameOf(node));
    return ts.setTextRange(factory.createPropertyAccessExpression(runtimeMember('imports'), localNameOf(node)), node);
  };
  let optionalCallee: ts.Node | undefined;
  substitute(context, [SyntaxKind.Identifier, SyntaxKind.ShorthandPropertyAssignment, ...CALLS], (node, hint, keep) => {
    if (ts.isIdentifier(node)) {
      const reading = hint === ts.EmitHint.Expression ? readingOf(node) : undefined;
      return reading && node === optionalCallee
        ? factory.createComma(factory.createNumericLiteral(0), reading)
        : reading;
    }
    if (ts.isShorthandPropertyAssignment(node)) {
      const reading = readingOf(node.name);
      return reading && ts.setTextRange(factory.createPropertyAssignment(node.name, reading), node);
    }
    if (!ts.isCallChain(node)) return callByName(node as Call, readingOf, keep);
    // The printer would put a replacement in brackets, which end an optional chain. It asks about the callee next.
    optionalCallee = unwrap(node.expression);
    return undefined;
  });
}

/** `export default Options` may pass on a type. */
function isDefaultExport(node: ts.Identifier): boolean {
  const parent = node.parent as ts.Node | undefined;
  return parent !== undefined && ts.isExportAssignment(parent);
}

/** tsc gives a type that it names in decorator metadata the enclosing scope as its parent. */
function isInMetadata(node: ts.Identifier): boolean {
  const scope = node.parent as ts.Node | undefined;
  return (
    scope !== undefined &&
    [ts.isSourceFile, ts.isBlock, ts.isModuleBlock, ts.isCaseBlock, ts.isClassLike].some((is) => is(scope))
  );
}

/**
 * `gulp.task()` becomes `(gulp = imports.gulp, gulp.task())`. That way an imported function is called with no `this`,
 * and V8's "gulp.task is not a function" has the user's words.
 */
function callByName(
  call: Call,
  readingOf: (node: ts.Node) => ts.Expression | undefined,
  keep: Keep,
): ts.Expression | undefined {
  const path: ts.PropertyAccessExpression[] = [];
  let root = unwrap(ts.isTaggedTemplateExpression(call) ? call.tag : call.expression);
  for (; ts.isPropertyAccessExpression(root); root = unwrap(root.expression)) path.unshift(root);
  const reading = readingOf(root);
  if (!reading || path.some(ts.isOptionalChain)) return undefined;
  const variable = keep(ts.setTextRange(factory.createIdentifier(localNameOf(root as ts.Identifier)), root));
  const refresh = factory.createAssignment(variable, reading);
  let callee: ts.Expression = variable;
  for (const access of path) callee = factory.updatePropertyAccessExpression(access, callee, access.name);
  return factory.createParenthesizedExpression(factory.createComma(refresh, keep(withCallee(call, callee))));
}

/** Looks through brackets, and through what is left of `as` and `!`. */
function unwrap(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) || ts.isPartiallyEmittedExpression(node) ? unwrap(node.expression) : node;
}

function withCallee(call: Call, callee: ts.Expression): Call {
  if (ts.isNewExpression(call)) return factory.updateNewExpression(call, callee, undefined, call.arguments);
  if (ts.isCallExpression(call)) return factory.updateCallExpression(call, callee, undefined, call.arguments);
  return factory.updateTaggedTemplateExpression(call, callee, undefined, call.template);
}
