// Tells a script from data, where a file's name does not.
import ts = require('typescript');
import { compilesAsCommonJs } from '../../discover/module-kind';
import type { Format } from '../types';
import { changeOf, isNamed, modifierOf, parse, positionOf, type SourceFile } from './syntax';

/** Of a longer text only the two ends are parsed, since its tree might not fit in the heap. */
const MAX_LENGTH = 500_000;

/** The format in which a text exports something, if it is a script that does. */
export function formatOfExports(text: string): Format | undefined {
  if (text.length > MAX_LENGTH) {
    const end = text.slice(-MAX_LENGTH);
    return formatOfExports(text.slice(0, MAX_LENGTH)) ?? formatOfExports(end.slice(end.indexOf('\n') + 1));
  }
  const file = parseUnlessDeep(text);
  const first = file?.statements[0];
  // To JavaScript, YAML's `key: value` is a statement with a label.
  if (!first || ts.isLabeledStatement(first)) return undefined;
  // tsc refuses some of what CommonJS may have, such as the octal 0755.
  const isSound = file.parseDiagnostics.length === 0 || compilesAsCommonJs(text);
  // Data may hold a piece of code, but only indented or quoted. A script with a fault has its own at the margin.
  const counts = (node: ts.Node): boolean => isSound || positionOf(node, file).column === 1;
  if (file.statements.some((statement) => isExport(statement) && counts(statement))) return 'module';
  // Code may reach `exports` in any way. Text that is sound INI too, such as `exports = all`, must assign to a key.
  const exportsSomething = isSound && file.statements.some(isNeverData) ? namesExports : assignsExport;
  return file.nodes.some((node) => exportsSomething(node) && counts(node)) ? 'commonjs' : undefined;
}

function parseUnlessDeep(text: string): SourceFile | undefined {
  try {
    return parse('/module.tsx', text);
  } catch (error) {
    // Reading it as data will say that it nests too deep.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function isExport(node: ts.Statement): boolean {
  if (ts.isExportDeclaration(node)) return node.exportClause !== undefined || node.moduleSpecifier !== undefined;
  if (ts.isExportAssignment(node)) return !isMissing(node.expression);
  return modifierOf(node, ts.SyntaxKind.ExportKeyword) !== undefined;
}

function isNeverData(node: ts.Node): boolean {
  if (ts.isExpressionStatement(node) || ts.isParenthesizedExpression(node)) return isNeverData(node.expression);
  if (ts.isPrefixUnaryExpression(node))
    return node.operator === ts.SyntaxKind.ExclamationToken && isNeverData(node.operand);
  return [ts.isCallExpression, ts.isVariableStatement, ts.isFunctionDeclaration, ts.isIfStatement].some((is) =>
    is(node),
  );
}

function namesExports(node: ts.Node): boolean {
  return isNamed(node, 'exports') || isModuleExports(node);
}

function assignsExport(node: ts.Node): boolean {
  const isOwn = isNamed(node, 'exports') && (node.parent as ts.NamedDeclaration).name !== node;
  if (!isOwn && !isModuleExports(node)) return false;
  let target = node;
  while (isMember(target.parent) && target.parent.expression === target) target = target.parent;
  return isMember(target) && !isMissing(keyOf(target)) && changeOf(target) !== undefined;
}

function isModuleExports(node: ts.Node): boolean {
  if (!isMember(node) || !isNamed(node.expression, 'module')) return false;
  const key = keyOf(node);
  return ts.isStringLiteral(key) ? key.text === 'exports' : isNamed(key, 'exports');
}

function keyOf(node: ts.PropertyAccessExpression | ts.ElementAccessExpression): ts.Node {
  return ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
}

/** The parser puts an empty node where one is lacking, as in INI's `exports[] = a`. */
function isMissing(node: ts.Node): boolean {
  return node.pos === node.end;
}

function isMember(node: ts.Node): node is ts.PropertyAccessExpression | ts.ElementAccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}
