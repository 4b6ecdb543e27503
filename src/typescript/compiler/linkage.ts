// Takes the imports and exports out of a file, and notes them. Either format then puts its own code in their place.
import ts = require('typescript');
import type { ImportedName, Linkage } from '../types';
import type { Fault } from './early-errors';
import type { Plain } from './plain';
import { variablesIn, type Variable } from './references';
import { boundNames, modifierOf, textOf } from './syntax';

const { SyntaxKind } = ts;

/** The variable through which compiled code reaches its `Runtime`. */
export const RUNTIME = '__liftoff';
export const DEFAULT = `${RUNTIME}Default`;

export interface Rules {
  /** Whether an import that nothing uses is dropped, as tsc drops it. */
  dropsUnused: boolean;
  isTyped: boolean;
  /** The names at the top of the source, and whether each is only a type if it is not there in the JavaScript. */
  declared: ReadonlyMap<string, boolean>;
  /** The variables of each `export declare`. */
  ambient: readonly string[];
  /** Whether the source has a name at that place, which it has not if tsc wrote it. */
  isWritten: (name: ts.Identifier) => boolean;
}

export interface Local {
  as: string;
  name: string;
  /** The statement or the specifier that exports it. */
  node: ts.Node;
}

export interface Draft extends Rules {
  plain: Plain;
  variable: (name: string) => Variable;
  linkage: Linkage;
  /** The statement of each request. */
  sites: ts.Statement[];
  /** The exports of the file's own variables. */
  locals: Local[];
  /** The exported names, in the order of the file. */
  order: string[];
  /** For each export of a default or a namespace import, that import's name. CommonJS copies it once. */
  copies: Map<string, string>;
  fault?: Fault;
}

export function takeApart(plain: Plain, rules: Rules): Draft {
  const linkage: Linkage = { requests: [], imports: [], exports: [], reexports: [], stars: [] };
  const variable = variablesIn(plain, rules.isWritten);
  const draft: Draft = { ...rules, plain, variable, linkage, sites: [], locals: [], order: [], copies: new Map() };
  const statements = plain.tree.statements.filter((each) => plain.has(each));
  for (const statement of statements) {
    if (ts.isImportDeclaration(statement)) takeImport(draft, statement);
    else if (ts.isExportDeclaration(statement)) takeExportList(draft, statement);
    else if (modifierOf(statement, SyntaxKind.ExportKeyword)) takeDeclaration(draft, statement);
  }
  for (const each of statements.filter(ts.isExportAssignment)) takeDefaultValue(draft, each, each.expression);
  draft.locals = draft.locals.filter((local) => settle(draft, local));
  return draft;
}

function requestOf({ plain, linkage, sites }: Draft, statement: ts.ImportDeclaration | ts.ExportDeclaration): number {
  const literal = statement.moduleSpecifier as ts.StringLiteral;
  const pairs = statement.attributes?.elements.map(({ name, value }) => [
    textOf(name),
    (value as ts.StringLiteral).text,
  ]);
  const attributes = pairs && { attributes: Object.fromEntries(pairs) as Record<string, string> };
  linkage.requests.push({ specifier: literal.text, at: plain.positionOf(literal), ...attributes });
  return sites.push(statement) - 1;
}

/** Until a use shows otherwise, a name in a TypeScript file may be a type. */
function importName(draft: Draft, request: number, name: string | undefined, as: string, node: ts.Node): ImportedName {
  return { request, name, as, at: draft.plain.positionOf(node), ...(draft.isTyped && { mayBeType: true }) };
}

function takeImport(draft: Draft, statement: ts.ImportDeclaration): void {
  const { plain, variable, dropsUnused } = draft;
  const clause = statement.importClause;
  const rest = clause?.namedBindings;
  const others: readonly ts.NamedDeclaration[] = rest && ts.isNamedImports(rest) ? rest.elements : [rest ?? []].flat();
  const all = clause?.name ? [clause, ...others] : others;
  // An import with the name of a local value can only be a type.
  const isType = (name: string): boolean => draft.isTyped && variable(name).declarations.length > 0;
  const isKept = (name: string): boolean => !isType(name) && (!dropsUnused || isUsed(draft, name));
  const kept = all.filter((node) => plain.has(node) && isKept(textOf(node.name as ts.Identifier)));
  plain.replace(statement, ';');
  if (dropsUnused && clause && kept.length === 0) return;
  const request = requestOf(draft, statement);
  for (const node of kept) {
    const as = textOf(node.name as ts.Identifier);
    const whole = ts.isNamespaceImport(node) ? undefined : 'default';
    const importedName = importName(
      draft,
      request,
      ts.isImportSpecifier(node) ? textOf(node.propertyName ?? node.name) : whole,
      as,
      node,
    );
    if (variable(as).uses.some(needsValue)) delete importedName.mayBeType;
    draft.linkage.imports.push(importedName);
  }
}

/** tsc also keeps an import that a type has as a computed key. */
function isUsed(draft: Draft, name: string): boolean {
  const { uses, mentions } = draft.variable(name);
  const isKey = (node: ts.Node): boolean =>
    !draft.plain.has(node) && !!ts.findAncestor(node, ts.isComputedPropertyName);
  return uses.length > 0 || isListed(draft, name) || mentions.some(isKey);
}

/** Whether `export { … }` passes a name on. */
function isListed({ plain }: Draft, name: string): boolean {
  const lists = plain.tree.statements.filter(ts.isExportDeclaration).filter((each) => !each.moduleSpecifier);
  return lists
    .flatMap((list) => specifiersOf(plain, list))
    .some((each) => textOf(each.propertyName ?? each.name) === name);
}

/** `export default Options` may pass on a type, and so may tsc's decorator metadata name one. */
function needsValue(use: ts.Identifier): boolean {
  const isMetadata = (node: ts.Node): boolean =>
    ts.isCallExpression(node) && ts.isIdentifier(node.expression) && textOf(node.expression) === '__metadata';
  return !ts.isExportAssignment(use.parent) && !ts.findAncestor(use, isMetadata);
}

function specifiersOf(plain: Plain, { exportClause: clause }: ts.ExportDeclaration): ts.ExportSpecifier[] {
  return clause && ts.isNamedExports(clause) ? clause.elements.filter((each) => plain.has(each)) : [];
}

function takeExportList(draft: Draft, statement: ts.ExportDeclaration): void {
  const { plain, linkage } = draft;
  const clause = statement.exportClause;
  const specifiers = specifiersOf(plain, statement);
  const isEmpty = clause !== undefined && ts.isNamedExports(clause) && specifiers.length === 0;
  plain.replace(statement, ';');
  if (isEmpty && draft.dropsUnused) return;
  const request = statement.moduleSpecifier && requestOf(draft, statement);
  for (const node of specifiers) {
    const { name, propertyName = name } = node;
    draft.order.push(textOf(name));
    if (request === undefined) draft.locals.push({ as: textOf(name), name: textOf(propertyName), node });
    else linkage.reexports.push(importName(draft, request, textOf(propertyName), textOf(name), node));
  }
  if (request === undefined) return;
  if (!clause) linkage.stars.push(request);
  if (!clause || !ts.isNamespaceExport(clause)) return;
  draft.order.push(textOf(clause.name));
  linkage.reexports.push(importName(draft, request, undefined, textOf(clause.name), statement));
}

/** As a property, a function or class without a name gets the name `default`, as it would in a module. */
function takeDefaultValue(draft: Draft, statement: ts.Statement, value: ts.Node): void {
  const { plain } = draft;
  if (ts.isIdentifier(value) && isOnlyType(draft, textOf(value))) return plain.replace(statement, ';');
  const isClass = value === statement;
  plain.replace(
    statement,
    `const ${DEFAULT} = { default:`,
    isClass ? modifierOf(value, SyntaxKind.DefaultKeyword)?.end : value.pos,
  );
  plain.after(value, ' }.default');
  draft.locals.push({ as: 'default', name: DEFAULT, node: statement });
}

function takeDeclaration(draft: Draft, statement: ts.Statement): void {
  const { plain, locals } = draft;
  const asDefault = modifierOf(statement, SyntaxKind.DefaultKeyword);
  const { name } = statement as ts.FunctionDeclaration | ts.ClassDeclaration;
  if (ts.isClassDeclaration(statement) && !name) return takeDefaultValue(draft, statement, statement);
  plain.replace(statement, '', (asDefault ?? modifierOf(statement, SyntaxKind.ExportKeyword))?.end);
  if (ts.isFunctionDeclaration(statement) && !name) {
    // It must stay a declaration, so that a cycle of imports can call it before this module runs.
    plain.insert((statement.typeParameters ?? statement.parameters).pos - 1, ` ${DEFAULT}`);
  }
  const variables = ts.isVariableStatement(statement) ? statement.declarationList.declarations : undefined;
  const names = variables?.flatMap((each) => boundNames(each.name).map(textOf)) ?? [name ? textOf(name) : DEFAULT];
  draft.order.push(...names);
  for (const each of names) locals.push({ as: asDefault ? 'default' : each, name: each, node: statement });
}

function isOnlyType({ linkage, variable, declared }: Draft, name: string): boolean {
  const isImported = linkage.imports.some(({ as }) => as === name);
  return declared.get(name) === true && !isImported && variable(name).declarations.length === 0;
}

/** Notes an export, now that all imports are known. Returns whether it is of one of the file's own variables. */
function settle(draft: Draft, { as, name, node }: Local): boolean {
  const { plain, linkage, variable, declared } = draft;
  const imported = linkage.imports.find((each) => each.as === name);
  if (imported) linkage.reexports.push({ ...imported, as });
  if (imported && !variable(name).mentions.some(({ parent }) => ts.isImportSpecifier(parent)))
    draft.copies.set(as, name);
  if (imported || isOnlyType(draft, name)) return false;
  const at = plain.positionOf(node);
  const isDeclared = name === DEFAULT || declared.has(name) || variable(name).declarations.length > 0;
  if (!isDeclared) draft.fault ??= { at, reason: `Export '${name}' is not defined in module` };
  linkage.exports.push({ as, at });
  return true;
}
