// The build leaves out TypeScript's editor services, and with them `getStart()`, an identifier's `text` and the like.
// Each file takes it by `require`, since for `import *` the bundler would put a getter before each of its members.
import ts = require('typescript');
import type { Position } from '../../data/position';

const scanner = ts.createScanner(ts.ScriptTarget.Latest, true);

/** What tsc has and does not declare. package.json pins its version. */
export const internals = ts as unknown as {
  computeLineStarts(text: string): number[];
  isFileProbablyExternalModule(file: ts.SourceFile): ts.Node | undefined;
  isGeneratedIdentifier(node: ts.Node): boolean;
};

export type SourceFile = ts.SourceFile & {
  externalModuleIndicator?: ts.Node | true | undefined;
  parseDiagnostics: ts.Diagnostic[];
};

/** `await (x)` at the top level is a call in a script, and an `await` only in a module. */
export function parse(name: string, text: string, goal: 'module' | 'script' = 'module'): SourceFile {
  const options: ts.CreateSourceFileOptions = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    // Only tsc's Node16 output asks, and that is used for CommonJS.
    impliedNodeFormat: ts.ModuleKind.CommonJS,
    setExternalModuleIndicator: (file) => setIsModule(file as SourceFile, goal === 'module'),
  };
  return ts.createSourceFile(name, text, options, true) as SourceFile;
}

/** A file with `import` or `export` is a module to tsc in any case. */
export function setIsModule(file: SourceFile, isModule: boolean): void {
  file.externalModuleIndicator = internals.isFileProbablyExternalModule(file) ?? (isModule || undefined);
}

/** Where a node's first token starts. */
export function startOf(node: ts.Node, file: ts.SourceFile): number {
  scanner.setText(file.text, node.pos);
  scanner.scan();
  return scanner.getTokenStart();
}

/** Where a node is in the source. One that tsc made up counts as being at the top. */
export function positionOf(node: ts.Node, file: ts.SourceFile): Position {
  const original = ts.getOriginalNode(node);
  const { line, character } = ts.getLineAndCharacterOfPosition(file, original.pos < 0 ? 0 : startOf(original, file));
  return { line: line + 1, column: character + 1 };
}

export function textOf(name: ts.MemberName | ts.StringLiteral): string {
  return ts.isStringLiteral(name) ? name.text : ts.idText(name);
}

export function modifierOf(node: ts.Node, kind: ts.SyntaxKind): ts.Node | undefined {
  return ts.canHaveModifiers(node) ? ts.getModifiers(node)?.find((modifier) => modifier.kind === kind) : undefined;
}

/** Calls `visit` for each node, parents first. Long chains such as `a + b + …` would overflow a recursion. */
export function walk(root: ts.Node, visit: (node: ts.Node) => 'skip children' | void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === 'skip children') continue;
    const children: ts.Node[] = [];
    ts.forEachChild(node, (child) => void children.push(child));
    for (const child of children.reverse()) pending.push(child);
  }
}

export function contains(root: ts.Node, test: (node: ts.Node) => boolean): boolean {
  let isFound = false;
  walk(root, (node) => {
    isFound ||= test(node);
    return isFound ? 'skip children' : undefined;
  });
  return isFound;
}

/** The first node outside all functions that passes a test. */
export function findAtTopLevel(source: ts.SourceFile, test: (node: ts.Node) => boolean): ts.Node | undefined {
  let found: ts.Node | undefined;
  walk(source, (node) => {
    if (found || isBodyOfItsOwn(node)) return 'skip children';
    if (test(node)) found = node;
    return undefined;
  });
  return found;
}

/** A method's computed name and its decorators belong to the code around it. */
function isBodyOfItsOwn(node: ts.Node): boolean {
  const parent = node.parent as ts.Node | undefined;
  if (!parent || ts.isComputedPropertyName(node) || ts.isDecorator(node)) return false;
  return ts.isFunctionLike(parent) || ts.isClassElement(parent);
}

/** The variables that a declaration's name or pattern binds. */
export function boundNames(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

export function isNamed(node: ts.Node, name: string): boolean {
  return ts.isIdentifier(node) && textOf(node) === name;
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

/** What an assignment, a `++` or a `--` changes. */
export function updatedBy(node: ts.Node): ts.Node | undefined {
  if (isAssignment(node)) return node.left;
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return undefined;
  const isUpdate = node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
  return isUpdate ? node.operand : undefined;
}

/** What follows `with` in a file's import of a specifier. */
export function attributesOf(source: ts.SourceFile, specifier: string): { attributes?: Record<string, string> } {
  for (const statement of source.statements) {
    if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) continue;
    if (!statement.attributes || (statement.moduleSpecifier as ts.StringLiteral).text !== specifier) continue;
    const pairs = statement.attributes.elements.map(({ name, value }) => [
      textOf(name),
      (value as ts.StringLiteral).text,
    ]);
    return { attributes: Object.fromEntries(pairs) as Record<string, string> };
  }
  return {};
}
