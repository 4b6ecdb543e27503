// Turns an ES module into a generator function. Node cannot link TypeScript under `require`, so we link it ourselves.
import ts = require('typescript');
import type { Borrowed, Linkage } from '../types';
import { localNameOf, readImportsLive } from './references';
import { RUNTIME, runtimeCall } from './rewrite';
import { attributesOf, boundNames, modifierOf, positionOf, textOf } from './syntax';

const { factory, SyntaxKind } = ts;

const DEFAULT = `${RUNTIME}Default`;

interface Draft {
  source: ts.SourceFile;
  linkage: Linkage;
  /** By local name. */
  imports: Map<string, Borrowed>;
  /** Each exported name, and the variable behind it. */
  locals: [exported: ts.ModuleExportName, local: ts.Identifier][];
  /** What has to be done before any module runs. */
  setup: ts.Expression[];
}

/** The text that goes round the statements. The block makes V8 refuse a function declared twice, as in a module. */
export function moduleWrapper({ imports }: Linkage, isAsync: boolean): { head: string; tail: string } {
  const variables = imports.length > 0 ? `let ${imports.map(({ as }) => as).join(', ')};` : '';
  // V8 compiles a function in brackets at once, and any other only after it has read it a first time.
  return { head: `${RUNTIME}.define((${isAsync ? 'async ' : ''}function* () {{${variables}`, tail: '}}));' };
}

/** Takes the imports and exports out of a file, and notes them in `linkage`. */
export function asModule(
  source: ts.SourceFile,
  context: ts.TransformationContext,
  linkage: Linkage,
): ts.Transformer<ts.SourceFile> {
  const draft: Draft = { source, linkage, imports: new Map(), locals: [], setup: [] };
  readImportsLive(context, draft.imports, (name) => delete draft.imports.get(name)?.mayBeType);
  return (file) => {
    const body = file.statements.flatMap((statement) => take(draft, statement) ?? []);
    const declaration = runtimeCall('declare', gettersOf(draft));
    const pause = factory.createYieldExpression(undefined, undefined);
    const opening = [declaration, ...draft.setup, pause, ...copyOfImports(linkage)];
    return factory.updateSourceFile(file, [...opening.map((each) => factory.createExpressionStatement(each)), ...body]);
  };
}

/** Returns what is left of the statement. */
function take(draft: Draft, statement: ts.Statement): ts.Statement | void {
  if (ts.isImportDeclaration(statement)) return takeImport(draft, statement);
  if (ts.isExportDeclaration(statement)) return takeExportList(draft, statement);
  if (ts.isExportAssignment(statement)) return takeDefaultValue(draft, statement, statement.expression);
  return modifierOf(statement, SyntaxKind.ExportKeyword) ? takeExportedDeclaration(draft, statement) : statement;
}

function gettersOf({ linkage, imports, locals, source }: Draft): ts.Expression {
  const getters = locals.flatMap(([name, local]) => {
    const imported = imports.get(localNameOf(local));
    if (imported) {
      linkage.reexports.push({ ...imported, as: textOf(name) });
      return [];
    }
    linkage.exports.push({ as: textOf(name), at: positionOf(name, source) });
    // Mapped to the source, a getter that is never called would count against the coverage of its line.
    const variable = local.pos < 0 ? local : factory.createIdentifier(textOf(local));
    const getter = factory.createArrowFunction(undefined, undefined, [], undefined, undefined, variable);
    return factory.createArrayLiteralExpression([factory.createStringLiteral(textOf(name)), getter]);
  });
  return factory.createArrayLiteralExpression(getters);
}

/** A debugger and `eval` look for a variable of an import's name. */
function copyOfImports({ imports }: Linkage): ts.Expression[] {
  if (imports.length === 0) return [];
  const variables = factory.createArrayLiteralExpression(imports.map(({ as }) => factory.createIdentifier(as)));
  return [factory.createAssignment(variables, runtimeCall('importedValues'))];
}

function requestOf({ linkage, source }: Draft, statement: ts.ImportDeclaration | ts.ExportDeclaration): number {
  const literal = statement.moduleSpecifier as ts.StringLiteral;
  return (
    linkage.requests.push({
      specifier: literal.text,
      at: positionOf(literal, source),
      ...attributesOf(source, literal.text),
    }) - 1
  );
}

/** Until a use shows otherwise, a name in a TypeScript file may be a type. */
function borrow({ source }: Draft, request: number, name: string | undefined, as: string, node: ts.Node): Borrowed {
  const isTyped = (source.flags & ts.NodeFlags.JavaScriptFile) === 0;
  return { request, name, as, at: positionOf(node, source), ...(isTyped && { mayBeType: true }) };
}

function takeImport(draft: Draft, statement: ts.ImportDeclaration): void {
  const request = requestOf(draft, statement);
  const add = (name: string | undefined, local: ts.Identifier, node: ts.Node): void => {
    const borrowed = borrow(draft, request, name, localNameOf(local), node);
    draft.linkage.imports.push(borrowed);
    draft.imports.set(borrowed.as, borrowed);
  };
  const clause = statement.importClause;
  const bindings = clause?.namedBindings;
  if (clause?.name) add('default', clause.name, clause.name);
  if (bindings && ts.isNamespaceImport(bindings)) add(undefined, bindings.name, bindings);
  for (const element of bindings && ts.isNamedImports(bindings) ? bindings.elements : []) {
    add(textOf(element.propertyName ?? element.name), element.name, element);
  }
}

function takeExportList(draft: Draft, statement: ts.ExportDeclaration): void {
  const { reexports, stars } = draft.linkage;
  const clause = statement.exportClause;
  const request = statement.moduleSpecifier && requestOf(draft, statement);
  for (const { name, propertyName = name } of clause && ts.isNamedExports(clause) ? clause.elements : []) {
    if (request === undefined) draft.locals.push([name, propertyName as ts.Identifier]);
    else reexports.push(borrow(draft, request, textOf(propertyName), textOf(name), propertyName));
  }
  if (request === undefined) return;
  if (!clause) stars.push(request);
  else if (ts.isNamespaceExport(clause)) reexports.push(borrow(draft, request, undefined, textOf(clause.name), clause));
}

function exportAsDefault(draft: Draft, statement: ts.Statement, local: ts.Identifier): void {
  draft.locals.push([ts.setOriginalNode(factory.createIdentifier('default'), statement), local]);
}

/** As a property, a function or class without a name gets the name `default`, as it would in a module. */
function takeDefaultValue(draft: Draft, statement: ts.Statement, value: ts.Expression): ts.Statement {
  const local = factory.createIdentifier(DEFAULT);
  exportAsDefault(draft, statement, local);
  const holder = factory.createObjectLiteralExpression([factory.createPropertyAssignment('default', value)]);
  const named = factory.createPropertyAccessExpression(holder, 'default');
  const declaration = factory.createVariableDeclaration(local, undefined, undefined, named);
  const list = factory.createVariableDeclarationList([declaration], ts.NodeFlags.Const);
  return ts.setTextRange(factory.createVariableStatement(undefined, list), statement);
}

function takeExportedDeclaration(draft: Draft, statement: ts.Statement): ts.Statement {
  if (ts.isVariableStatement(statement)) {
    const names = statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
    for (const name of names) draft.locals.push([name, name]);
    return factory.replaceModifiers(statement, undefined);
  }
  const declaration = statement as ts.FunctionDeclaration | ts.ClassDeclaration;
  if (ts.isClassDeclaration(declaration) && !declaration.name) {
    const { heritageClauses, members } = declaration;
    const value = factory.createClassExpression(undefined, undefined, undefined, heritageClauses, members);
    return takeDefaultValue(draft, statement, ts.setTextRange(ts.setOriginalNode(value, declaration), declaration));
  }
  const name = declaration.name ?? factory.createIdentifier(DEFAULT);
  if (modifierOf(statement, SyntaxKind.DefaultKeyword)) exportAsDefault(draft, statement, name);
  else draft.locals.push([name, name]);
  const modifiers = ts.getModifiers(declaration)?.filter(({ kind }) => kind === SyntaxKind.AsyncKeyword);
  if (declaration.name) return factory.replaceModifiers(declaration, modifiers);
  // It must stay a declaration, so that a cycle of imports can call it before this module runs.
  draft.setup.push(runtimeCall('nameDefault', name));
  const unnamed = declaration as ts.FunctionDeclaration;
  const { asteriskToken: star, parameters, body } = unnamed;
  return factory.updateFunctionDeclaration(unnamed, modifiers, star, name, undefined, parameters, undefined, body);
}
