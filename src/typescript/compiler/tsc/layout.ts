// Puts code back on the lines that it was written on, and maps it. The source map alone would not do: Node ignores it
// once a package has set Error.prepareStackTrace, as ts-node and Babel do, and under jest. The test is "lines are true
// also where a package has taken over stack traces".
import { decode } from '@jridgewell/sourcemap-codec';
import ts = require('typescript/lib/typescript');
import type { Segment } from '../plain';
import { internals } from '../syntax';

export interface LaidOut {
  code: string;
  rows: Segment[][];
}

/** JavaScript allows no line break before these. */
const BOUND_TO_LINE = ['++', '--', '=>'];

export function layOut(code: string, mappings: string): LaidOut {
  const rows = decode(mappings) as Segment[][];
  const inOrder = longestRunInOrder(rows.flat());
  const starts = internals.computeLineStarts(code);
  const lines: string[] = [];
  const placed: Segment[][] = [[]];
  let line = '';
  const endLine = (ending: string): void => {
    lines.push(line + ending);
    placed.push([]);
    line = '';
  };
  let isInLiteral = false;
  for (const [row, start] of starts.entries()) {
    const text = code.slice(start, starts[row + 1]);
    const indent: number = isInLiteral ? 0 : text.length - text.trimStart().length;
    let copied = indent;
    for (const segment of rows[row] ?? []) {
      const [column, , sourceLine, sourceColumn] = segment;
      line += text.slice(copied, column);
      copied = Math.max(copied, column);
      const isBehind = lines.length < sourceLine && inOrder.has(segment);
      if (isBehind && (column === indent || mayBreakAt(text, column))) {
        while (lines.length < sourceLine) endLine('\n');
        line = ' '.repeat(sourceColumn);
      }
      placed.at(-1)?.push([line.length, 0, sourceLine, sourceColumn]);
    }
    isInLiteral = !text.endsWith('\r\n');
    // tsc ends every statement with a semicolon, so its own line breaks can go.
    if (isInLiteral) endLine(text.slice(copied));
    else line += `${text.slice(copied, -2)} `;
  }
  return { code: lines.join('') + line, rows: placed };
}

/** A mapping lies between two tokens. After a word, which may be `return`, a line break could end the statement. */
function mayBreakAt(text: string, column: number): boolean {
  const before = text.charCodeAt(text[column - 1] === ' ' ? column - 2 : column - 1);
  const after = text[column] === ' ' ? column + 1 : column;
  if (BOUND_TO_LINE.some((token) => text.startsWith(token, after))) return false;
  return !ts.isIdentifierPart(before, ts.ScriptTarget.Latest);
}

/** The most segments that can all be on their own lines. One that tsc moved up must not push the rest down. */
function longestRunInOrder(segments: readonly Segment[]): Set<Segment> {
  interface Run {
    last: Segment;
    line: number;
    before: Run | undefined;
  }
  // For each length, the run that ends on the earliest line.
  const best: Run[] = [];
  for (const segment of segments) {
    const line = segment[2];
    let low = 0;
    for (let high = best.length; low < high;) {
      const middle = (low + high) >> 1;
      if ((best[middle] as Run).line <= line) low = middle + 1;
      else high = middle;
    }
    best[low] = { last: segment, line, before: best[low - 1] };
  }
  const chosen = new Set<Segment>();
  for (let run = best.at(-1); run; run = run.before) chosen.add(run.last);
  return chosen;
}
