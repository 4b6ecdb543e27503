// The build leaves out TypeScript's editor services, and with them `getStart()`, an identifier's `text` and the like.
import * as ts from 'typescript';

const scanner = ts.createScanner(ts.ScriptTarget.Latest, true);

export function parse(name: string, text: string): ts.SourceFile {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  return ts.createSourceFile(name, text, options, true);
}

/** Where a node's first token starts. */
export function startOf(node: ts.Node, file: ts.SourceFile): number {
  scanner.setText(file.text, node.pos);
  scanner.scan();
  return scanner.getTokenStart();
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

/** The variables that a declaration's name or pattern binds. */
export function boundNames(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [textOf(name)];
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
