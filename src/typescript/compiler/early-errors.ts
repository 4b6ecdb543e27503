// What the language refuses, and V8 would let pass in the function that we make of a file.
import ts = require('typescript');
import type { Position } from '../../data/position';
import type { Linkage } from '../types';
import { findAtTopLevel, isNamed, positionOf, textOf, updatedBy, walk } from './syntax';

export const NO_SOURCE_IMPORTS = 'source imports are not supported in a file that this tool compiles';

export interface Fault {
  at: Position;
  reason: string;
}

export function earlyErrorIn(source: ts.SourceFile, linkage: Linkage, checker: ts.TypeChecker): Fault | undefined {
  return outsideFunction(source) ?? exportedTwice(linkage) ?? undeclaredExport(source, checker);
}

/** `import()` and `import.meta` become a call and a property, for which V8 has no rules. */
export function misusedImportIn(source: ts.SourceFile): Fault | undefined {
  let fault: Fault | undefined;
  walk(source, (node) => {
    const reason = misuseOf(node);
    if (reason) fault ??= { at: positionOf(node, source), reason };
  });
  return fault;
}

function misuseOf(node: ts.Node): string | undefined {
  const { parent } = node;
  if (node.kind === ts.SyntaxKind.ImportKeyword) {
    const given = ts.isCallExpression(parent) && parent.expression === node && !parent.questionDotToken;
    const isSound = given && [1, 2].includes(parent.arguments.length) && !parent.arguments.some(ts.isSpreadElement);
    return isSound ? undefined : 'import() takes a specifier, and may take options';
  }
  if (!ts.isMetaProperty(node) || node.keywordToken !== ts.SyntaxKind.ImportKeyword) return undefined;
  if (textOf(node.name) === 'source') return NO_SOURCE_IMPORTS;
  if (textOf(node.name) !== 'meta') return `import.${textOf(node.name)} is not supported. Did you mean import.meta?`;
  const isLoopVariable = (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) && parent.initializer === node;
  return isLoopVariable || updatedBy(parent) === node ? 'import.meta cannot be assigned to' : undefined;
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
