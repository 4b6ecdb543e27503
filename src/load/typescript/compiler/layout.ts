// Puts code back on the lines that it was written on. A source map would do less: Node follows those only for the
// whole process, and not at all once a package has set Error.prepareStackTrace, as ts-node and Babel do.
import type { Piece, Place } from './pieces';
import type { Edit } from './rewrite';

export interface Layout {
  code: string;
  /** Where each piece that has an origin ended up. */
  placed: { at: Place; origin: Place }[];
  /** Whether every call is on its own line. tsc moves decorators and some fields, and those cannot be. */
  isTrue: boolean;
}

export function layOut(text: string, head: string, pieces: readonly Piece[], edits: readonly Edit[]): Layout {
  const inOrder = longestRunInOrder(pieces);
  const steps = [...pieces.map((piece) => ({ start: piece.gap, end: piece.start, piece })), ...edits];
  const layout: Layout = { code: head, placed: [], isTrue: true };
  let copied = 0;
  let line = 0;
  let lineStart = 0;
  for (const step of steps.sort((a, b) => a.start - b.start || a.end - b.end)) {
    // A piece inside a range that was replaced is gone.
    if (step.start < copied) continue;
    layout.code += text.slice(copied, step.start);
    copied = step.end;
    if ('text' in step) {
      layout.code += step.text;
      continue;
    }
    const { origin, height, calls } = step.piece;
    if (origin && origin.line > line && inOrder.has(step.piece)) {
      layout.code += '\n'.repeat(origin.line - line);
      lineStart = layout.code.length;
      layout.code += ' '.repeat(origin.column);
      line = origin.line;
    } else if (step.end > step.start) {
      layout.code += ' ';
    }
    if (origin) layout.placed.push({ at: { line, column: layout.code.length - lineStart }, origin });
    if (origin && calls && origin.line !== line) layout.isTrue = false;
    line += height;
  }
  layout.code += text.slice(copied);
  return layout;
}

/** The most pieces that can all be on their own lines. One that was moved up must not push the rest down. */
function longestRunInOrder(pieces: readonly Piece[]): Set<Piece> {
  interface Run {
    last: Piece;
    line: number;
    before: Run | undefined;
  }
  // For each length, the run that ends on the earliest line.
  const best: Run[] = [];
  // A call counts several times over, so that it keeps its line rather than a declaration that was moved past it.
  for (const piece of pieces.flatMap((each) => (each.calls ? [each, each, each, each] : each))) {
    if (!piece.origin) continue;
    const { line } = piece.origin;
    let low = 0;
    for (let high = best.length; low < high;) {
      const middle = (low + high) >> 1;
      if ((best[middle] as Run).line <= line) low = middle + 1;
      else high = middle;
    }
    best[low] = { last: piece, line, before: best[low - 1] };
  }
  const chosen = new Set<Piece>();
  for (let run = best.at(-1); run; run = run.before) chosen.add(run.last);
  return chosen;
}
