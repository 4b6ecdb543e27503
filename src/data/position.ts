import { LiftoffError } from '../base/liftoff-error';

/** A place in a text, counted from 1. */
export interface Position {
  line: number;
  column: number;
}

const EXCERPT_WIDTH = 120;
// All but the tab. Written as \p{Cc}, it would have V8 look into Unicode's tables whenever this file is parsed.
// eslint-disable-next-line no-control-regex -- they are what it is to find
const CONTROL_CHARACTERS = /[\0-\x08\n-\x1f\x7f-\x9f]/g;

export function positionAt(text: string, offset: number): Position {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end !== -1 && end < offset; end = text.indexOf('\n', end + 1)) {
    line++;
    lineStart = end + 1;
  }
  return { line, column: offset - lineStart + 1 };
}

export function lineAt(text: string, line: number): string {
  return text.split('\n', line)[line - 1]?.trimEnd() ?? '';
}

/** Text that is safe to print: a file's control characters must not steer the reader's terminal. */
export function printable(text: string): string {
  return text.replace(CONTROL_CHARACTERS, '\uFFFD');
}

/** A source line as messages show it, cut around the column if it is long. */
export function excerpt(source: string, { line, column }: Position): string {
  const start = source.length > EXCERPT_WIDTH ? Math.max(0, column - EXCERPT_WIDTH / 2) : 0;
  const end = start + EXCERPT_WIDTH;
  return `  ${line} | ${start > 0 ? '…' : ''}${printable(source.slice(start, end))}${end < source.length ? '…' : ''}`;
}

export function syntaxError(file: string, text: string, at: Position, reason: string, cause?: unknown): LiftoffError {
  // Text pasted from a web page has these, and nobody can see them.
  const suspect = [at.line, at.line - 1].find((line) => line > 0 && lineAt(text, line).includes('\u00A0'));
  const hint = suspect ? ` (line ${suspect} has a no-break space; type a plain one)` : '';
  const message = `${file}:${at.line}:${at.column}: ${printable(reason)}${hint}\n${excerpt(lineAt(text, at.line), at)}`;
  return new LiftoffError('LIFTOFF_SYNTAX', message, { path: file, line: at.line, column: at.column, cause });
}

export interface Place extends Position {
  file: string;
}
