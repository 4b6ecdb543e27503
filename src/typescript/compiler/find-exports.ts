// Tells a script from data, where a file's name does not.
import ts = require('typescript');
import type { Format } from '../types';
import { changeOf, isNamed, modifierOf, parse, positionOf, type SourceFile } from './syntax';

/** Anything longer is taken for data, since its tree might not fit in the heap. */
const MAX_LENGTH = 500_000;

/** The format in which a text exports something, if it is a script that does. */
export function formatOfExports(text: string): Format | undefined {
  const file = text.length > MAX_LENGTH ? undefined : parseUnlessDeep(text);
  if (!file) return undefined;
  // Data may hold a piece of code, but only indented or quoted. A script with a fault has its own at the margin.
  const counts = (node: ts.Node): boolean => file.parseDiagnostics.length === 0 || positionOf(node, file).column === 1;
  if (file.statements.some((statement) => isExport(statement) && counts(statement))) return 'module';
  return file.nodes.some((node) => usesExports(node) && counts(node)) ? 'commonjs' : undefined;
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
  return ts.isExportAssignment(node) || modifierOf(node, ts.SyntaxKind.ExportKeyword) !== undefined;
}

/** Much YAML and INI is sound JavaScript too, such as `mode: exports` and `exports = all`. It exports nothing. */
function usesExports(node: ts.Node): boolean {
  const isOwn = isNamed(node, 'exports') && (node.parent as ts.NamedDeclaration).name !== node;
  if (!isOwn && !isModuleExports(node)) return false;
  let target = node;
  while (isMember(target.parent) && target.parent.expression === target) target = target.parent;
  const isHandedOn = ts.isCallExpression(target.parent) || ts.isVariableDeclaration(target.parent);
  return isHandedOn || (changeOf(target) !== undefined && !ts.isIdentifier(target));
}

function isModuleExports(node: ts.Node): boolean {
  if (!isMember(node) || !isNamed(node.expression, 'module')) return false;
  const key = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
  return ts.isStringLiteral(key) ? key.text === 'exports' : isNamed(key, 'exports');
}

function isMember(node: ts.Node): node is ts.PropertyAccessExpression | ts.ElementAccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}
