// The quick compile: where a file's types can simply be blanked, tsc's checker and printer are not even loaded.
import { blankSourceFile } from 'ts-blank-space';
import ts = require('typescript');
import type { Format, Input } from '../types';
import { Plain, type Segment } from './plain';
import { internals, startOf, type SourceFile } from './syntax';

const { SyntaxKind } = ts;

/** What tsc rewrites for ES2022, and the library would leave as it is. */
const REWRITTEN = new Set([
  SyntaxKind.Decorator,
  SyntaxKind.AccessorKeyword,
  SyntaxKind.JsxElement,
  SyntaxKind.JsxSelfClosingElement,
  SyntaxKind.JsxFragment,
]);

/** The library calls these methods, which nodes have only in the editor services. */
const METHODS: Record<string, unknown> & ThisType<ts.Node> = {
  forEachChild(onNode: () => unknown, onList: () => unknown) {
    return ts.forEachChild(this, onNode, onList);
  },
  getStart(file: ts.SourceFile) {
    return startOf(this, file);
  },
  getFullStart() {
    return this.pos;
  },
  getEnd() {
    return this.end;
  },
  getText(file: ts.SourceFile) {
    return file.text.slice(startOf(this, file), this.end);
  },
  getFullText: (file: ts.SourceFile) => file.text,
};
for (const constructorOf of Object.values(internals.objectAllocator)) Object.assign(constructorOf().prototype, METHODS);
Object.defineProperty(internals.objectAllocator.getIdentifierConstructor?.().prototype, 'text', {
  get(this: ts.Identifier) {
    return ts.idText(this);
  },
});

/** Gives nothing if there is any doubt that tsc would do the same. */
export function blankTypes(source: SourceFile, { language, semantics }: Input, format: Format): Plain | undefined {
  const assignsFields = semantics.useDefineForClassFields === false;
  const isScript = language === 'js' && format === 'commonjs';
  const isMisread = (node: ts.Node): boolean => groupsOperators(node) || (!isScript && opensHtmlComment(node, source));
  const isRewritten = (node: ts.Node): boolean =>
    REWRITTEN.has(node.kind) || isUsing(node) || (assignsFields && ts.isPropertyDeclaration(node));
  // tsc refuses some sound CommonJS, such as `0755`, so of that V8 is the judge.
  const isFaulty = source.parseDiagnostics.length > 0 && !isScript;
  if (isFaulty || source.nodes.some((node) => isRewritten(node) || isMisread(node))) return undefined;
  let hasDoubt = false;
  try {
    const text = language.startsWith('js') ? source.text : blankSourceFile(source, () => (hasDoubt = true));
    return hasDoubt ? undefined : new Plain(text, source, rowsOf(source, text));
  } catch (error) {
    // The library recurses, and tsc does not.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function isUsing(node: ts.Node): boolean {
  return ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.Using) !== 0;
}

/** In `a < b as number >> 1`, the `as` acts as brackets round what is before it. */
function groupsOperators(node: ts.Node): boolean {
  if (!isAssertion(node) || !ts.isBinaryExpression(node.parent) || node.parent.left !== node) return false;
  let operand: ts.Node = node;
  while (isAssertion(operand)) operand = operand.expression;
  return ts.isBinaryExpression(operand);
}

function isAssertion(node: ts.Node): node is ts.AsExpression | ts.SatisfiesExpression {
  return ts.isAsExpression(node) || ts.isSatisfiesExpression(node);
}

/** To tsc, `a<!--b` is a comparison. To V8, the rest of that line is a comment. */
function opensHtmlComment(node: ts.Node, source: SourceFile): boolean {
  return node.kind === SyntaxKind.LessThanToken && source.text.startsWith('!--', node.end);
}

/** Maps the start of each node to itself, as tsc would. Node gives an error the nearest mapped column. */
function rowsOf(source: SourceFile, text: string): Segment[][] {
  const isMapped = new Uint8Array(text.length + 1);
  for (const node of source.nodes) {
    const start = startOf(node, source);
    if (text[start] !== source.text[start]) continue;
    isMapped[start] = 1;
    // V8 places a call or an index just after a node, and a coverage report needs to know where a block ends.
    if ('([`'.includes(text.charAt(node.end)) || text[node.end - 1] === '}') isMapped[node.end] = 1;
  }
  return internals.computeLineStarts(text).map((start, line, starts) => {
    const row: Segment[] = [];
    const end = starts[line + 1] ?? isMapped.length;
    for (let offset = start; offset < end; offset++) {
      if (isMapped[offset]) row.push([offset - start, 0, line, offset - start]);
    }
    return row;
  });
}
