// Tells a script from data, where a file's name does not.
import ts = require('typescript');
import { compilesAsCommonJs } from '../../discover/module-kind';
import type { Format } from '../types';
import {
  changeOf,
  isAssignment,
  isExportEquals,
  isNamed,
  modifierOf,
  parse,
  positionOf,
  textOf,
  type SourceFile,
} from './syntax';

/** Of a longer text only the two ends are parsed, since its tree might not fit in the heap. */
const MAX_LENGTH = 500_000;

/** The format in which a text exports something, if it is a script that does. */
export function formatOfExports(text: string, isTypeScript: boolean): Format | undefined {
  if (text.length > MAX_LENGTH) {
    const end = text.slice(-MAX_LENGTH);
    return (
      formatOfExports(text.slice(0, MAX_LENGTH), isTypeScript) ??
      formatOfExports(end.slice(end.indexOf('\n') + 1), isTypeScript)
    );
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
  // In any other file, `export = csv` is a line of INI.
  if (isTypeScript && file.statements.some(isExportEquals)) return 'commonjs';
  // Code may reach `exports` in any way. Text that is sound INI too, such as `exports = all`, must assign to a key.
  const isCode = isSound && (file.statements.some(isNeverData) || assignsThroughAlias(file));
  const exportsSomething = isCode ? mayBeExports : assignsExport;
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
  if (ts.isExportAssignment(node)) return !node.isExportEquals && !isMissing(node.expression);
  return modifierOf(node, ts.SyntaxKind.ExportKeyword) !== undefined;
}

function isNeverData(node: ts.Node): boolean {
  if (ts.isExpressionStatement(node) || ts.isParenthesizedExpression(node)) return isNeverData(node.expression);
  if (ts.isVoidExpression(node)) return isNeverData(node.expression);
  if (ts.isPrefixUnaryExpression(node))
    return node.operator === ts.SyntaxKind.ExclamationToken && isNeverData(node.operand);
  if (ts.isBlock(node)) return node.statements.some(isNeverData);
  const isOneWord = ts.isDebuggerStatement(node) || ts.isBreakOrContinueStatement(node);
  const mayBeData = ts.isLabeledStatement(node) || ts.isEmptyStatement(node) || isExportEquals(node);
  return ts.isStatement(node) ? !mayBeData && !isOneWord : ts.isCallExpression(node);
}

/** As in `m = module; m.exports = {}`. In INI, a name that has a value has no keys below it. */
function assignsThroughAlias({ nodes }: SourceFile): boolean {
  const assignments = nodes.filter(isAssignment);
  const aliases = assignments.flatMap(({ left, right }) =>
    ts.isIdentifier(left) && mayBeExports(right) ? textOf(left) : [],
  );
  return assignments.some(({ left }) => isMember(left) && aliases.some((alias) => isNamed(left.expression, alias)));
}

function mayBeExports(node: ts.Node): boolean {
  const isVariable = isNamed(node, 'exports') || isNamed(node, 'module');
  return isVariable || isModuleExports(node) || node.kind === ts.SyntaxKind.ThisKeyword;
}

function assignsExport(node: ts.Node): boolean {
  const isOwn = isNamed(node, 'exports') && (node.parent as ts.NamedDeclaration).name !== node;
  if (!isOwn && !isModuleExports(node)) return false;
  // As in `Object.assign(exports, { … })`.
  const callee = ts.isCallExpression(node.parent) && node.parent.expression;
  if (callee && isMember(callee) && isNamed(callee.expression, 'Object')) return true;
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
