/** Sets the value at some keys of a text, or with `undefined` removes it. Line ends are `\n`. */
export type Edit = (text: string, keys: readonly string[], value: unknown) => string;

/** Gives the offsets of the key and of the value that some keys lead to. */
export type Finder = (keys: readonly string[]) => { key: number; value: number } | undefined;

export function splice(text: string, start: number, end: number, insert = ''): string {
  return text.slice(0, start) + insert + text.slice(end);
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end === -1 ? text.length : end;
}

/** Removes a range, and its line too if nothing else is on it. */
export function cut(text: string, start: number, end: number): string {
  const [from, to] = [lineStart(text, start), lineEnd(text, end)];
  const after = text.slice(end, to);
  if ((text.slice(from, start) + after).trim() === '') return splice(text, from, to + 1);
  return splice(text, start, to, after.trimStart());
}

/** The text with more lines after its last. */
export function append(text: string, lines: string): string {
  return `${text}${text === '' || text.endsWith('\n') ? '' : '\n'}${lines}\n`;
}

export function nest(keys: readonly string[], value: unknown): unknown {
  return keys.reduceRight((below, key) => ({ [key]: below }), value);
}

export function commentsInTheWay(keys: readonly string[]): Error {
  return new Error(`the comments inside ${keys.join('.')} would be lost. Edit it by hand`);
}
