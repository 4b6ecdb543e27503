// The changes to tsc's output that both formats need.
import * as ts from 'typescript';
import type { Linkage } from '../types';
import { contains, isAssignment, isNamed, startOf, textOf, walk } from './syntax';

/** The variable through which compiled code reaches its `Runtime`. */
export const RUNTIME = '__liftoff';

/** Puts text in the place of a range of tsc's output. It never has a line break. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** How tsc's output becomes a module of one format. */
export interface Plan {
  linkage: Linkage;
  edits: Edit[];
  head: string;
  tail: string;
}

export function replace(node: ts.Node, file: ts.SourceFile, text: string): Edit {
  return { start: startOf(node, file), end: node.end, text };
}

export function insert(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

export function wrapInCall(node: ts.Node, file: ts.SourceFile, method: string): Edit[] {
  return [insert(startOf(node, file), `${RUNTIME}.${method}(`), insert(node.end, ')')];
}

/** Leads `import()`, `import.meta` and assignments to exported variables through the runtime. */
export function runtimeEdits(file: ts.SourceFile, mutableExports: ReadonlySet<string>): Edit[] {
  const edits: Edit[] = [];
  walk(file, (node) => {
    if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword && textOf(node.name) === 'meta') {
      edits.push(replace(node, file, `${RUNTIME}.meta`));
    } else if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
      edits.push(replace(node.expression, file, `${RUNTIME}.import`));
    } else if (mutableExports.size > 0 && mayChange(node, mutableExports)) {
      edits.push(...wrapInCall(node, file, 'changed'));
    }
  });
  return edits;
}

/** Scopes are not looked at: announcing a change that was none does no harm. */
function mayChange(node: ts.Node, names: ReadonlySet<string>): boolean {
  const target = targetOf(node);
  if (!target || isDefaultInPattern(node)) return false;
  if (ts.isPropertyAccessExpression(target)) return isNamed(target.expression, 'exports');
  return contains(target, (part) => ts.isIdentifier(part) && names.has(textOf(part)));
}

function targetOf(node: ts.Node): ts.Node | undefined {
  if (isAssignment(node)) return node.left;
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return undefined;
  const isUpdate = node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
  return isUpdate ? node.operand : undefined;
}

/** In `[a = 1] = list`, `a = 1` looks like an assignment and is none. */
function isDefaultInPattern({ parent }: ts.Node): boolean {
  return ts.isArrayLiteralExpression(parent) || ts.isPropertyAssignment(parent);
}
