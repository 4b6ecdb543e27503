import ts = require('typescript');
import type { Linkage } from '../types';
import { runtimeCall } from './rewrite';
import { attributesOf, contains, isNamed, positionOf, textOf } from './syntax';

/** The block lets a file declare its own `require` and `__dirname`, as files written for ES modules do. */
export const COMMONJS_WRAPPER = { head: '{', tail: '}' };

/** Parts the `require` calls that tsc writes from the file's own, whose `require` may be a variable of the file. */
export function asCommonJs(
  source: ts.SourceFile,
  context: ts.TransformationContext,
  linkage: Linkage,
): ts.Transformer<ts.SourceFile> {
  const wantingDefault = defaultImportsIn(source);
  const interop =
    context.getCompilerOptions().esModuleInterop === false ? ts.factory.createFalse() : ts.factory.createTrue();
  const visit = (node: ts.Node): ts.Node => {
    // What was parsed has nothing in it that tsc wrote.
    if (ts.isFunctionLike(node) || ts.isParseTreeNode(node)) return node;
    const visited = ts.visitEachChild(node, visit, context);
    if (!ts.isCallExpression(visited) || visited.expression.pos >= 0) return visited;
    if (isNamed(visited.expression, '__importStar')) return runtimeCall('withMethods', visited);
    if (!isNamed(visited.expression, 'require')) return visited;
    const literal = visited.arguments[0] as ts.StringLiteral;
    linkage.requests.push({
      specifier: literal.text,
      at: positionOf(literal, source),
      ...attributesOf(source, literal.text),
    });
    return wantingDefault.includes(literal.text)
      ? runtimeCall('requireDefault', literal, interop)
      : runtimeCall('require', literal);
  };
  return (file) => ts.visitEachChild(file, visit, context);
}

/** The specifiers whose default export is read. */
function defaultImportsIn(source: ts.SourceFile): string[] {
  const wantsDefault = ({ propertyName, name }: ts.ImportSpecifier | ts.ExportSpecifier): boolean =>
    textOf(propertyName ?? name) === 'default';
  return source.statements.flatMap((statement) => {
    if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return [];
    const isWanted = contains(statement, (node) => {
      if (ts.isNamespaceImport(node)) return readsDefault(source, textOf(node.name));
      if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node)) return wantsDefault(node);
      return ts.isNamespaceExport(node) || (ts.isImportClause(node) && node.name !== undefined);
    });
    return isWanted && statement.moduleSpecifier ? (statement.moduleSpecifier as ts.StringLiteral).text : [];
  });
}

/** `namespace.default`, `(namespace as any).default` or `const { default: x } = namespace`. */
function readsDefault(source: ts.SourceFile, namespace: string): boolean {
  return contains(source, (node) => {
    const isDefault = isNamed(node, 'default') || (ts.isStringLiteral(node) && node.text === 'default');
    if (!isDefault) return false;
    const reader = ts.isBindingElement(node.parent) ? node.parent.parent.parent : node.parent;
    return contains(reader, (part) => isNamed(part, namespace));
  });
}
