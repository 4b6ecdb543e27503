// What the language refuses in an ES module, and V8 would let pass in the function that we make of it.
import ts = require('typescript');
import type { Position } from '../../data/position';
import type { Linkage } from '../types';
import { findAtTopLevel, isNamed, positionOf, textOf } from './syntax';

export interface Fault {
  at: Position;
  reason: string;
}

export function earlyErrorIn(source: ts.SourceFile, linkage: Linkage, checker: ts.TypeChecker): Fault | undefined {
  return outsideFunction(source) ?? exportedTwice(linkage) ?? undeclaredExport(source, checker);
}

function outsideFunction(source: ts.SourceFile): Fault | undefined {
  const node = findAtTopLevel(source, (each) => needsFunction(each) !== undefined);
  return node && { at: positionOf(node, source), reason: `${needsFunction(node)} is allowed only in a function` };
}

function needsFunction(node: ts.Node): string | undefined {
  if (ts.isReturnStatement(node)) return 'return';
  if (ts.isYieldExpression(node)) return 'yield';
  if (ts.isExpressionStatement(node) && isNamed(node.expression, 'yield')) return 'yield';
  return ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.NewKeyword ? 'new.target' : undefined;
}

function exportedTwice({ exports, reexports }: Linkage): Fault | undefined {
  const names = new Set<string>();
  for (const { as, at } of [...exports, ...reexports].sort((a, b) => a.at.line - b.at.line)) {
    if (names.has(as)) return { at, reason: `Duplicate export of '${as}'` };
    names.add(as);
  }
  return undefined;
}

function undeclaredExport(source: ts.SourceFile, checker: ts.TypeChecker): Fault | undefined {
  for (const { exportClause: clause, moduleSpecifier, isTypeOnly } of source.statements.filter(
    ts.isExportDeclaration,
  )) {
    const isOfVariables = !moduleSpecifier && !isTypeOnly;
    if (!isOfVariables || !clause || !ts.isNamedExports(clause)) continue;
    for (const element of clause.elements.filter((each) => !each.isTypeOnly)) {
      const local = element.propertyName ?? element.name;
      if (ts.isIdentifier(local) && checker.resolveName(textOf(local), source, ts.SymbolFlags.All, true)) continue;
      return { at: positionOf(local, source), reason: `Export '${textOf(local)}' is not defined in module` };
    }
  }
  return undefined;
}
