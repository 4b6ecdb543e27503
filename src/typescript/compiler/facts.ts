// What has to be known of a source before it is compiled.
import ts = require('typescript');
import type { Format, Input } from '../types';
import {
  boundNames,
  internals,
  isAssignment,
  isAtTopLevel,
  isExportEquals,
  isNamed,
  modifierOf,
  textOf,
  type SourceFile,
} from './syntax';

const { SyntaxKind } = ts;
const VARIABLES = [SyntaxKind.VariableDeclaration, SyntaxKind.BindingElement];
const BINDINGS = [
  ...VARIABLES,
  ...[
    SyntaxKind.FunctionDeclaration,
    SyntaxKind.FunctionExpression,
    SyntaxKind.ClassDeclaration,
    SyntaxKind.ClassExpression,
  ],
  ...[SyntaxKind.NamespaceImport, SyntaxKind.ImportEqualsDeclaration],
];

export interface Facts {
  format: Format;
  hasTopLevelAwait: boolean;
  usesMetaResolve: boolean;
}

export function factsOf(source: SourceFile, { format: declared, language, semantics }: Input): Facts {
  const hasTopLevelAwait = source.nodes.some((node) => awaits(node) && isAtTopLevel(node));
  // Node takes JavaScript with `import` or `export` for an ES module.
  const isDetected = language === 'js' && internals.isFileProbablyExternalModule(source) !== undefined;
  const byRules = formatOf(source, isDetected ? 'module' : declared);
  return {
    format: hasTopLevelAwait || (isDetected && !semantics.mayMixFormats) ? 'module' : byRules,
    hasTopLevelAwait,
    usesMetaResolve: source.nodes.some(isMetaResolve),
  };
}

/** A file that makes sense in only one format has that one, whatever its package says. */
function formatOf(source: SourceFile, declared: Format): Format {
  if (source.statements.some(isExportEquals)) return 'commonjs';
  const ownsExports = declaresAnywhere(source, 'exports');
  if (source.statements.some(exportsValue))
    return ownsExports && source.nodes.some(replacesExports) ? 'module' : declared;
  if (declared === 'commonjs') return declared;
  const ownsModule = declaresAnywhere(source, 'module');
  return !ownsExports && !ownsModule && source.nodes.some(assignsExports) ? 'commonjs' : declared;
}

/** Whether a node declares `exports` in the very scope in which CommonJS has it. */
function replacesExports(node: ts.Node): boolean {
  if (!declares(node, 'exports') || !isAtTopLevel(node)) return false;
  const isVar = VARIABLES.includes(node.kind) && !(ts.getCombinedNodeFlags(node) & ts.NodeFlags.BlockScoped);
  const statement = ts.findAncestor(node, ts.isStatement) as ts.Statement;
  return isVar || (ts.isSourceFile(statement.parent) && namesOf(statement).includes('exports'));
}

export function declaresAnywhere(source: SourceFile, name: string): boolean {
  return source.text.includes(name) && source.nodes.some((node) => declares(node, name));
}

function declares(node: ts.Node, name: string): boolean {
  if (ts.isParameter(node)) return isNamed(node.name, name) && 'body' in node.parent && Boolean(node.parent.body);
  if (ts.isVariableDeclaration(node) && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient) return false;
  const { name: bound } = node as ts.NamedDeclaration;
  return BINDINGS.includes(node.kind) && bound !== undefined && isNamed(bound, name);
}

/** `exports.a = 1`, `module.exports = 1`, or an assignment to something inside those. */
function assignsExports(node: ts.Node): boolean {
  if (!isAssignment(node) || !ts.isPropertyAccessExpression(node.left)) return false;
  for (
    let part: ts.Node = node.left;
    ts.isPropertyAccessExpression(part) || ts.isElementAccessExpression(part);
    part = part.expression
  ) {
    if (isNamed(part.expression, 'exports')) return true;
    if (ts.isPropertyAccessExpression(part) && isNamed(part.expression, 'module'))
      return textOf(part.name) === 'exports';
  }
  return false;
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

/** The names that a file declares at its top, and whether each is surely only a type. */
export function declaredNames({ statements }: SourceFile): Map<string, boolean> {
  const names = new Map<string, boolean>();
  for (const statement of statements.filter((each) => !ts.isExportDeclaration(each))) {
    const isType = [
      ts.isInterfaceDeclaration,
      ts.isTypeAliasDeclaration,
      ts.isModuleDeclaration,
      ts.isImportDeclaration,
    ].some((is) => is(statement));
    for (const name of namesOf(statement)) names.set(name, isType && names.get(name) !== false);
  }
  return names;
}

export function ambientExports({ statements }: SourceFile): string[] {
  const kinds = [ts.SyntaxKind.ExportKeyword, ts.SyntaxKind.DeclareKeyword];
  return statements
    .filter((each) => ts.isVariableStatement(each) && kinds.every((kind) => modifierOf(each, kind)))
    .flatMap(namesOf);
}

/** The names that a file exports, as values or as types. `export type *` leaves them unknown. */
export function exportedNames({ statements }: SourceFile): string[] | 'unknown' {
  const lists = statements.filter(ts.isExportDeclaration);
  if (lists.some((each) => each.isTypeOnly && !each.exportClause)) return 'unknown';
  return statements.flatMap((statement) => {
    if (ts.isExportAssignment(statement) || modifierOf(statement, ts.SyntaxKind.DefaultKeyword)) return 'default';
    return ts.isExportDeclaration(statement) || modifierOf(statement, ts.SyntaxKind.ExportKeyword)
      ? namesOf(statement)
      : [];
  });
}

function namesOf(node: ts.Node | undefined): string[] {
  if (!node) return [];
  if (ts.isVariableStatement(node))
    return node.declarationList.declarations.flatMap(({ name }) => boundNames(name).map(textOf));
  if (ts.isImportDeclaration(node))
    return [...namesOf(node.importClause), ...namesOf(node.importClause?.namedBindings)];
  if (ts.isExportDeclaration(node)) return namesOf(node.exportClause);
  if (ts.isNamedImports(node) || ts.isNamedExports(node)) return node.elements.flatMap(namesOf);
  const { name } = node as { name?: ts.ModuleExportName };
  return name ? [textOf(name)] : [];
}
