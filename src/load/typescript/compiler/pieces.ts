// Cuts tsc's output at the places where a line break makes no difference to its meaning.
import { decode } from '@jridgewell/sourcemap-codec';
import * as ts from 'typescript';
import { isNamed, startOf, walk } from './syntax';

/** Counted from 0. */
export interface Place {
  line: number;
  column: number;
}

export interface Piece {
  /** Where the white space before it starts. */
  gap: number;
  start: number;
  /** Where in the source it came from. Code that tsc made up has none. */
  origin: Place | undefined;
  /** The line breaks inside its strings and templates. */
  height: number;
  /** Whether it calls something, and so is likely to be in a stack trace. */
  calls: boolean;
}

export function piecesOf(file: ts.SourceFile, mappings: string, end: number): Piece[] {
  const { starts, calls } = cutsOf(file, end);
  const marks = decode(mappings).flatMap((segments, row) =>
    segments.map(([character, , line = 0, column = 0]) => {
      return { offset: ts.getPositionOfLineAndCharacter(file, row, 0) + character, line, column };
    }),
  );
  const gaps = starts.map((start) => gapBefore(file.text, start));
  const lineOf = (offset: number): number => ts.getLineAndCharacterOfPosition(file, offset).line;
  let mark = 0;
  let call = 0;
  return starts.map((start, index) => {
    const stop = gaps[index + 1] ?? end;
    while ((marks[mark]?.offset ?? Infinity) < start) mark++;
    while ((calls[call] ?? Infinity) < start) call++;
    return {
      gap: gaps[index] as number,
      start,
      origin: (marks[mark]?.offset ?? Infinity) < stop ? marks[mark] : undefined,
      height: lineOf(stop) - lineOf(start),
      calls: (calls[call] ?? Infinity) < stop,
    };
  });
}

/** tsc ends every statement with a semicolon, so its own line breaks can go, except those inside a literal. */
function cutsOf(file: ts.SourceFile, end: number): { starts: number[]; calls: number[] } {
  const { text } = file;
  const starts = new Set<number>();
  const calls: number[] = [];
  for (let offset = text.indexOf('\n'); offset !== -1; offset = text.indexOf('\n', offset + 1)) {
    starts.add(gapAfter(text, offset));
  }
  walk(file, (node) => {
    if (ts.isTemplateLiteralToken(node) || ts.isStringLiteral(node)) {
      for (let offset = startOf(node, file) + 1; offset < node.end; offset++) starts.delete(offset);
    }
    if (ts.isNewExpression(node) || (ts.isCallExpression(node) && !definesExport(node)))
      calls.push(node.expression.end - 1);
    if (node !== file && mayStartLine(node)) starts.add(startOf(node, file));
    return ts.isImportDeclaration(node) || ts.isExportDeclaration(node) ? 'skip children' : undefined;
  });
  const ascending = (a: number, b: number): number => a - b;
  return { starts: [...starts].filter((start) => start < end).sort(ascending), calls: calls.sort(ascending) };
}

/** tsc moves `Object.defineProperty(exports, …)` about, and it never fails. */
function definesExport({ arguments: [target] }: ts.CallExpression): boolean {
  return target !== undefined && isNamed(target, 'exports');
}

/** The nodes that tsc pulls up onto the line before them. */
function mayStartLine(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return node !== parent.expression;
  if (ts.isArrowFunction(parent) && node === parent.body) return true;
  if (ts.isBinaryExpression(parent)) return node === parent.right;
  if (ts.isVariableDeclaration(node)) return (parent as ts.VariableDeclarationList).declarations?.indexOf(node) > 0;
  if ('initializer' in parent && node === parent.initializer) return true;
  if (ts.isTemplateSpan(parent)) return node === parent.expression;
  if (ts.isForStatement(parent) || ts.isForOfStatement(parent) || ts.isIfStatement(parent))
    return ts.isExpression(node);
  const isListed = ts.isArrayLiteralExpression(parent) || ts.isObjectLiteralExpression(parent);
  if (isListed) return !ts.isOmittedExpression(node);
  return ts.isParenthesizedExpression(parent) || ts.isBlock(parent) || ts.isSourceFile(parent);
}

const isSpace = (character: string | undefined): boolean => character === ' ' || character === '\n';

function gapBefore(text: string, offset: number): number {
  let start = offset;
  while (isSpace(text[start - 1])) start--;
  return start;
}

function gapAfter(text: string, offset: number): number {
  let end = offset;
  while (isSpace(text[end])) end++;
  return end;
}
