// What has to be known of a source before it is compiled.
import ts = require('typescript');
import type { Format, Input } from '../types';
import { boundNames, contains, findAtTopLevel, internals, isAssignment, isNamed, modifierOf, textOf } from './syntax';

export interface Survey {
  format: Format;
  hasTopLevelAwait: boolean;
  usesMetaResolve: boolean;
  /** The exported variables that can be assigned to. */
  mutableExports: Set<string>;
}

export function survey(source: ts.SourceFile, { format: declared, language }: Input): Survey {
  const hasTopLevelAwait = source.text.includes('await') && findAtTopLevel(source, awaits) !== undefined;
  // Node takes JavaScript with `import` or `export` for an ES module.
  const isDetected = language === 'js' && internals.isFileProbablyExternalModule(source) !== undefined;
  return {
    format: hasTopLevelAwait || isDetected ? 'module' : formatOf(source, declared),
    hasTopLevelAwait,
    usesMetaResolve: source.text.includes('resolve') && contains(source, isMetaResolve),
    mutableExports: mutableExportsOf(source),
  };
}

/** A file that makes sense in only one format has that one, whatever its package says. */
function formatOf(source: ts.SourceFile, declared: Format): Format {
  if (source.statements.some((each) => ts.isExportAssignment(each) && each.isExportEquals)) return 'commonjs';
  const ownsExports = declaresAnywhere(source, 'exports');
  if (source.statements.some(exportsValue)) return ownsExports ? 'module' : declared;
  if (declared === 'commonjs') return declared;
  const ownsModule = declaresAnywhere(source, 'module');
  return !ownsExports && !ownsModule && contains(source, assignsExports) ? 'commonjs' : declared;
}

export function declaresAnywhere(source: ts.SourceFile, name: string): boolean {
  return source.text.includes(name) && contains(source, (node) => declares(node, name));
}

function declares(node: ts.Node, name: string): boolean {
  if (ts.isParameter(node)) return isNamed(node.name, name) && 'body' in node.parent && Boolean(node.parent.body);
  if (ts.isVariableDeclaration(node) && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient) return false;
  const isBinding = ts.isVariableDeclaration(node) || ts.isBindingElement(node) || ts.isFunctionDeclaration(node);
  return isBinding && node.name !== undefined && isNamed(node.name, name);
}

function assignsExports(node: ts.Node): boolean {
  if (!isAssignment(node) || !ts.isPropertyAccessExpression(node.left)) return false;
  return contains(node.left, (part) => {
    if (!ts.isPropertyAccessExpression(part)) return false;
    return (
      isNamed(part.expression, 'exports') || (isNamed(part.expression, 'module') && textOf(part.name) === 'exports')
    );
  });
}

function exportsValue(statement: ts.Statement): boolean {
  if (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement)) return false;
  if (!ts.isExportDeclaration(statement)) {
    return ts.isExportAssignment(statement) || modifierOf(statement, ts.SyntaxKind.ExportKeyword) !== undefined;
  }
  const clause = statement.exportClause;
  const isEmpty = clause !== undefined && ts.isNamedExports(clause) && clause.elements.length === 0;
  return !statement.isTypeOnly && !isEmpty;
}

function isMetaResolve(node: ts.Node): boolean {
  return ts.isPropertyAccessExpression(node) && ts.isMetaProperty(node.expression) && isNamed(node.name, 'resolve');
}

function awaits(node: ts.Node): boolean {
  if (ts.isForOfStatement(node)) return node.awaitModifier !== undefined;
  const awaitUsing: number = ts.NodeFlags.AwaitUsing;
  if (ts.isVariableDeclarationList(node)) return (node.flags & ts.NodeFlags.BlockScoped) === awaitUsing;
  return ts.isAwaitExpression(node);
}

function mutableExportsOf({ statements }: ts.SourceFile): Set<string> {
  const listed = statements.filter(ts.isExportDeclaration).flatMap(({ exportClause: clause }) => {
    const elements = clause && ts.isNamedExports(clause) ? clause.elements : [];
    return elements.map(({ name, propertyName }) => textOf(propertyName ?? name));
  });
  const names = statements.filter(ts.isVariableStatement).flatMap((statement) => {
    const { flags, declarations } = statement.declarationList;
    const declared = flags & ts.NodeFlags.Const ? [] : declarations.flatMap(({ name }) => boundNames(name).map(textOf));
    const isExported = modifierOf(statement, ts.SyntaxKind.ExportKeyword) !== undefined;
    return declared.filter((name) => isExported || listed.includes(name));
  });
  return new Set(names);
}
