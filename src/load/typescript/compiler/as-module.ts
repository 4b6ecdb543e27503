// Turns an ES module into a generator function. Node cannot link TypeScript under `require`, so we link it ourselves.
import * as ts from 'typescript';
import type { Borrowed, Linkage } from '../types';
import { referenceEdits } from './references';
import { insert, replace, RUNTIME, type Edit, type Plan } from './rewrite';
import { boundNames, modifierOf, startOf, textOf } from './syntax';

const DEFAULT = `${RUNTIME}Default`;

interface Draft extends Linkage {
  file: ts.SourceFile;
  edits: Edit[];
  /** Each exported name, and the variable behind it. */
  locals: [exported: string, local: string][];
  declarations: Map<string, ts.Node>;
  setup: string;
}

export function asModule(file: ts.SourceFile, isAsync: boolean): Plan {
  const linkage: Linkage = { requests: [], imports: [], reexports: [], stars: [] };
  const draft: Draft = { ...linkage, file, edits: [], locals: [], declarations: new Map(), setup: '' };
  for (const statement of file.statements) {
    const exportKeyword = modifierOf(statement, ts.SyntaxKind.ExportKeyword);
    if (ts.isImportDeclaration(statement)) takeImport(draft, statement);
    else if (ts.isExportDeclaration(statement)) takeExportList(draft, statement);
    else if (ts.isExportAssignment(statement)) takeDefaultValue(draft, statement, statement.expression);
    else if (exportKeyword) takeExportedDeclaration(draft, statement, exportKeyword);
  }
  const getters: string[] = [];
  for (const [exported, local] of draft.locals) {
    const imported = draft.imports.find(({ as }) => as === local);
    if (imported) linkage.reexports.push({ ...imported, as: exported });
    else getters.push(`[${JSON.stringify(exported)}]: () => ${local}`);
  }
  const { edits, used } = referenceEdits(file, draft.declarations);
  for (const borrowed of draft.imports) if (used.get(borrowed.as) === 'metadata') borrowed.mayBeType = true;
  const start = `${RUNTIME}.define(${isAsync ? 'async ' : ''}function* (${RUNTIME}Declare) {`;
  return {
    linkage: { ...linkage, imports: draft.imports.filter(({ as }) => used.has(as)) },
    edits: [...draft.edits, ...edits],
    head: `${start}${RUNTIME}Declare({ ${getters.join(', ')} });${draft.setup}yield;`,
    tail: '});',
  };
}

function requestOf({ requests }: Draft, statement: ts.ImportDeclaration | ts.ExportDeclaration): number {
  const specifier = (statement.moduleSpecifier as ts.StringLiteral).text;
  const pairs = statement.attributes?.elements.map(({ name, value }) => [
    textOf(name),
    (value as ts.StringLiteral).text,
  ]);
  requests.push({ specifier, ...(pairs && { attributes: Object.fromEntries(pairs) as Record<string, string> }) });
  return requests.length - 1;
}

function takeImport(draft: Draft, statement: ts.ImportDeclaration): void {
  const request = requestOf(draft, statement);
  const add = (declaration: ts.Node, borrowed: Omit<Borrowed, 'request'>): void => {
    draft.imports.push({ request, ...borrowed });
    draft.declarations.set(borrowed.as, declaration);
  };
  const clause = statement.importClause;
  const bindings = clause?.namedBindings;
  if (clause?.name) add(clause, { name: 'default', as: textOf(clause.name) });
  if (bindings && ts.isNamespaceImport(bindings)) add(bindings, { as: textOf(bindings.name) });
  for (const element of bindings && ts.isNamedImports(bindings) ? bindings.elements : []) {
    add(element, { name: textOf(element.propertyName ?? element.name), as: textOf(element.name) });
  }
  draft.edits.push(replace(statement, draft.file, ''));
}

function takeExportList(draft: Draft, statement: ts.ExportDeclaration): void {
  const clause = statement.exportClause;
  const request = statement.moduleSpecifier && requestOf(draft, statement);
  for (const { name, propertyName = name } of clause && ts.isNamedExports(clause) ? clause.elements : []) {
    if (request === undefined) draft.locals.push([textOf(name), textOf(propertyName)]);
    else draft.reexports.push({ request, name: textOf(propertyName), as: textOf(name) });
  }
  if (request !== undefined && !clause) draft.stars.push(request);
  if (request !== undefined && clause && ts.isNamespaceExport(clause)) {
    draft.reexports.push({ request, as: textOf(clause.name) });
  }
  draft.edits.push(replace(statement, draft.file, ''));
}

/** As a property, a function or class without a name gets the name `default`, as it would in a module. */
function takeDefaultValue(draft: Draft, statement: ts.Statement, value: ts.TextRange): void {
  const opening = { start: startOf(statement, draft.file), end: value.pos, text: `const ${DEFAULT} = { default:` };
  draft.edits.push(opening, insert(value.end, ' }.default;'));
  draft.locals.push(['default', DEFAULT]);
}

function takeExportedDeclaration(draft: Draft, statement: ts.Statement, exportKeyword: ts.Node): void {
  const { file, edits, locals } = draft;
  const asDefault = modifierOf(statement, ts.SyntaxKind.DefaultKeyword);
  const keywords = asDefault ?? exportKeyword;
  const { name } = statement as ts.FunctionDeclaration | ts.ClassDeclaration;
  if (ts.isClassDeclaration(statement) && !name) {
    return takeDefaultValue(draft, statement, { pos: keywords.end, end: statement.end });
  }
  edits.push({ start: startOf(statement, file), end: keywords.end, text: '' });
  if (ts.isVariableStatement(statement)) {
    const names = statement.declarationList.declarations.flatMap((declaration) => boundNames(declaration.name));
    for (const each of names) locals.push([each, each]);
  } else if (name) {
    locals.push([asDefault ? 'default' : textOf(name), textOf(name)]);
  } else {
    // It must stay a declaration, so that a cycle of imports can call it before this module runs.
    edits.push(insert((statement as ts.FunctionDeclaration).parameters.pos - 1, ` ${DEFAULT}`));
    draft.setup = `globalThis.Object.defineProperty(${DEFAULT}, 'name', { value: 'default' });`;
    locals.push(['default', DEFAULT]);
  }
}
