// The build gives these files only TypeScript's parser, without `getStart()`, an identifier's `text` and the like.
// Each file takes it by `require`, since for `import *` the bundler would put a getter before each of its members.
import ts = require('typescript');
import type { Position } from '../../data/position';

/** What tsc has and does not declare. package.json pins its version. */
export const internals = ts as unknown as {
  computeLineStarts(text: string): number[];
  getAssignmentTarget(node: ts.Node): ts.Node | undefined;
  isFileProbablyExternalModule(file: ts.SourceFile): ts.Node | undefined;
  objectAllocator: Record<string, () => { prototype: object }>;
  skipTrivia(text: string, offset: number): number;
};

export type SourceFile = ts.SourceFile & {
  externalModuleIndicator?: ts.Node | true | undefined;
  parseDiagnostics: ts.Diagnostic[];
  /** Every node, parents first. */
  nodes: ts.Node[];
  goal: Goal;
};

/** `await (x)` at the top level is a call in a script, and an `await` only in a module. */
export type Goal = 'module' | 'script';

export function parseOptions(goal: Goal): ts.CreateSourceFileOptions {
  return {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    setExternalModuleIndicator: (file) => setIsModule(file as SourceFile, goal === 'module'),
  };
}

export function parse(name: string, text: string, goal: Goal = 'module'): SourceFile {
  const file = ts.createSourceFile(name, text, parseOptions(goal));
  return Object.assign(file, { nodes: nodesOf(file), goal }) as SourceFile;
}

/** Also gives each node its parent. Long chains such as `a + b + …` would overflow a recursion. */
function nodesOf(file: ts.SourceFile): ts.Node[] {
  const nodes: ts.Node[] = [];
  const pending: ts.Node[] = [file];
  const children: ts.Node[] = [];
  const addChild = (child: ts.Node): void => void children.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    ts.forEachChild(node, addChild);
    for (let child = children.pop(); child; child = children.pop()) {
      (child as { parent: ts.Node }).parent = node;
      pending.push(child);
    }
  }
  return nodes;
}

/** A file with `import` or `export` is a module to tsc in any case. */
export function setIsModule(file: SourceFile, isModule: boolean): void {
  file.externalModuleIndicator = internals.isFileProbablyExternalModule(file) ?? (isModule || undefined);
}

/** Where a node's first token starts. */
export function startOf(node: ts.Node, file: ts.SourceFile): number {
  return internals.skipTrivia(file.text, node.pos);
}

export function positionOf(node: ts.Node, file: ts.SourceFile): Position {
  const { line, character } = ts.getLineAndCharacterOfPosition(file, startOf(node, file));
  return { line: line + 1, column: character + 1 };
}

export function textOf(name: ts.MemberName | ts.StringLiteral): string {
  return ts.isStringLiteral(name) ? name.text : ts.idText(name);
}

export function modifierOf(node: ts.Node, kind: ts.SyntaxKind): ts.Node | undefined {
  return ts.canHaveModifiers(node) ? ts.getModifiers(node)?.find((modifier) => modifier.kind === kind) : undefined;
}

/** Whether a node lies outside all functions. */
export function isAtTopLevel(node: ts.Node): boolean {
  return ts.findAncestor(node, isBodyOfItsOwn) === undefined;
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

const WRAPPERS = [
  ts.SyntaxKind.ParenthesizedExpression,
  ts.SyntaxKind.AsExpression,
  ts.SyntaxKind.SatisfiesExpression,
  ts.SyntaxKind.NonNullExpression,
  ts.SyntaxKind.ExpressionWithTypeArguments,
];

/** An expression with the brackets round it, and with what is left of `as`, `!` and the like. */
export function withWrappers(node: ts.Node): ts.Node {
  return WRAPPERS.includes(node.parent.kind) ? withWrappers(node.parent) : node;
}

export function withoutWrappers(node: ts.Node): ts.Node {
  return WRAPPERS.includes(node.kind) ? withoutWrappers((node as ts.ParenthesizedExpression).expression) : node;
}

/** The assignment, `++` or loop that changes a variable or a property. In `[a = 1] = list` that is the outer one. */
export function changeOf(node: ts.Node): ts.Node | undefined {
  const change = internals.getAssignmentTarget(withWrappers(node));
  const outer = change && isAssignment(change) ? changeOf(change) : undefined;
  return outer ?? change;
}

export function isExportEquals(node: ts.Node): boolean {
  return ts.isExportAssignment(node) && node.isExportEquals === true;
}
