// JavaScript that still has its imports and exports, as either compile leaves it, and our edits to it.
// An edit blanks text or adds to a line. So all code stays on its line, which keeps lines true where maps are ignored.
import { encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import ts = require('typescript');
import type { Position } from '../../data/position';
import { internals, startOf, type SourceFile } from './syntax';

export type Segment = [column: number, source: number, sourceLine: number, sourceColumn: number];

export class Plain {
  private readonly lineStarts: number[];
  private readonly blanks: [start: number, end: number][] = [];
  /** By offset. What closes one node comes before what opens the next. */
  private readonly additions = new Map<number, { closing: string; opening: string }>();

  /** `tree` has the offsets of `text`, and may have nodes that are blank in it. `rows` map each line to the source. */
  constructor(
    readonly text: string,
    readonly tree: SourceFile,
    private readonly rows: readonly Segment[][],
  ) {
    this.lineStarts = internals.computeLineStarts(text);
  }

  /** Whether a node is code, and not a type that has been blanked. */
  has(node: ts.Node): boolean {
    const start = startOf(node, this.tree);
    return this.text[start] === this.tree.text[start];
  }

  /** Where a node is in the source. One that tsc made up counts as being at the top. */
  positionOf(node: ts.Node): Position {
    const { line, character } = ts.getLineAndCharacterOfPosition(this.tree, startOf(node, this.tree));
    const [, , sourceLine = 0, sourceColumn = 0] = this.rows[line]?.findLast(([column]) => column <= character) ?? [];
    return { line: sourceLine + 1, column: sourceColumn + 1 };
  }

  /** Outer nodes must be edited before those inside them. */
  before(node: ts.Node, text: string): void {
    const start = startOf(node, this.tree);
    const addition = this.additionAt(start);
    // In `return++n`, a word of ours would join the one before it.
    if (!addition.opening && ts.isIdentifierPart(this.text.charCodeAt(start - 1), undefined)) addition.opening = ' ';
    addition.opening += text;
  }

  after(node: ts.Node, text: string): void {
    // A type at the end of a statement leaves blanks, and perhaps a semicolon that was not there.
    let { end } = node;
    while (this.text[end - 1] !== this.tree.text[end - 1] || this.text[end - 1]?.trim() === '') end--;
    // `a++` ends a statement by itself, where `f(a++)` would go on into a bracket on the next line.
    const isLast = ts.findAncestor(node, (each) => ts.isStatement(each) || ts.isClassElement(each))?.end === end;
    this.insert(end, isLast && !this.additionAt(end).closing ? `${text};` : text);
  }

  insert(offset: number, text: string): void {
    const addition = this.additionAt(offset);
    addition.closing = text + addition.closing;
  }

  /** Adds a statement after one, and after all edits to that. */
  follow(statement: ts.Node, text: string): void {
    this.additionAt(statement.end).closing += `; ${text};`;
  }

  replace(node: ts.Node, text: string, end = node.end): void {
    this.before(node, text);
    this.blanks.push([startOf(node, this.tree), end]);
  }

  /** `head` goes at the start of the first line, and has no place in the source. */
  finish(head: string): { code: string; mappings: string } {
    const text = this.blanked();
    const offsets = [...this.additions.keys()].sort((a, b) => b - a);
    const rows: SourceMapSegment[][] = [];
    let code = head;
    let copied = 0;
    let shift = head.length;
    const addUpTo = (limit: number, onOpening?: () => void): void => {
      for (let offset = offsets.at(-1); offset !== undefined && offset <= limit; offset = offsets.at(-1)) {
        const { closing, opening } = this.additionAt(offsets.pop() as number);
        code += text.slice(copied, offset) + closing + opening;
        copied = offset;
        shift += closing.length;
        if (offset === limit && opening) onOpening?.();
        shift += opening.length;
      }
    };
    for (const [line, start] of this.lineStarts.entries()) {
      const row: SourceMapSegment[] = [];
      for (const [column, , sourceLine, sourceColumn] of this.rows[line] ?? []) {
        const place = (): void => void row.push([column + shift, 0, sourceLine, sourceColumn]);
        addUpTo(start + column, place);
        // V8 places `(0, lib.f)()` after our bracket. Left out, that counts as the name, which is where Node places `f()`.
        const isCall = text[start + column] !== '`' && this.additions.get(start + column)?.closing === ')';
        if (!isCall) place();
      }
      addUpTo((this.lineStarts[line + 1] ?? Infinity) - 1);
      rows.push(row);
      shift = 0;
    }
    return { code: code + text.slice(copied), mappings: encode(rows) };
  }

  private blanked(): string {
    let text = '';
    for (const [start, end] of this.blanks.sort(([a], [b]) => a - b)) {
      const lines = this.text.slice(start, end).split('\n');
      text += this.text.slice(text.length, start) + lines.map((line) => ' '.repeat(line.length)).join('\n');
    }
    return text + this.text.slice(text.length);
  }

  private additionAt(offset: number): { closing: string; opening: string } {
    const addition = this.additions.get(offset) ?? { closing: '', opening: '' };
    this.additions.set(offset, addition);
    return addition;
  }
}
