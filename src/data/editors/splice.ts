// What the editors of the formats have in common. Line ends are `\n`.
import type { Table } from '../../base/values';
import { setAt } from '../tree';

/** Sets the value at some keys, or with `undefined` removes it. */
export interface Edit {
  keys: readonly string[];
  value: unknown;
}

/** Puts text in the place of a range. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

export interface Step extends Splice {
  /** The edits that it makes. */
  edits: readonly Edit[];
}

/** Gives the offsets of the key and of the value that some keys lead to. */
export type Finder = (keys: readonly string[]) => { key: number; value: number } | undefined;

export interface Editor {
  finder(text: string): Finder;
  /** Steps for edits of unrelated keys, all against the same text. Edits that it leaves out are asked for again. */
  plan(text: string, edits: readonly Edit[]): Step[];
  /** Why an edit that was made did not read back as it should, if the text shows that. */
  obstacleTo(text: string, edit: Edit): string | undefined;
  /** For a format that cannot hold every value: the edits that stand for one. `old` is the value that is there. */
  adapt?(edit: Edit, old: unknown): Edit[];
  /** A file's value, without the differences that the format cannot hold. */
  comparable?: (value: unknown) => unknown;
}

/** The text is parsed once for all the edits that are apart, so that many take no longer each than a few. */
export function applyEdits(editor: Editor, original: string, edits: readonly Edit[]): string {
  let text = original;
  for (let pending = edits; pending.length > 0;) {
    const steps = apart(editor.plan(text, pending));
    const made = new Set(steps.flatMap((step) => step.edits));
    text = applied(text, steps);
    pending = pending.filter((edit) => !made.has(edit));
  }
  return text;
}

/** Of steps that overlap, or that insert where another starts or ends, the first. */
function apart(steps: readonly Step[]): Step[] {
  const kept: Step[] = [];
  for (const step of steps.toSorted((a, b) => a.start - b.start)) {
    const last = kept.at(-1);
    const mayTouch = last !== undefined && last.start < last.end && step.start < step.end;
    if (!last || step.start > last.end || (mayTouch && step.start === last.end)) kept.push(step);
  }
  return kept;
}

function applied(text: string, splices: readonly Splice[], from = 0, to = text.length): string {
  const pieces = splices.map((each, index) => text.slice(splices[index - 1]?.end ?? from, each.start) + each.text);
  return pieces.join('') + text.slice(splices.at(-1)?.end ?? from, to);
}

/** One splice that does what several do. */
export function joined(text: string, splices: readonly Splice[]): Splice {
  const sorted = splices.toSorted((a, b) => a.start - b.start);
  const start = (sorted[0] as Splice).start;
  const { end } = sorted.at(-1) as Splice;
  return { start, end, text: applied(text, sorted, start, end) };
}

/** The keys that one table of the text gains. */
export interface Addition {
  values: Table;
  edits: Edit[];
}

/** Notes an edit whose keys from `depth` on are not in the text, and so go into `table`. */
export function addTo<T>(additions: Map<T, Addition>, table: T, edit: Edit, depth: number): void {
  const addition = additions.get(table) ?? { values: {}, edits: [] };
  additions.set(table, addition);
  setAt(addition.values, edit.keys.slice(depth), edit.value);
  addition.edits.push(edit);
}

/** Makes a function that finds a table's entry by its name. Of two with one name the last counts. */
export function entryFinder<T extends object, Entry>(
  entriesOf: (table: T) => [name: unknown, entry: Entry][],
): (table: T, name: string) => Entry | undefined {
  const indexes = new WeakMap<T, Map<unknown, Entry>>();
  return (table, name) => {
    const index = indexes.get(table) ?? new Map(entriesOf(table));
    indexes.set(table, index);
    return index.get(name);
  };
}

export function insertion(offset: number, text: string): Splice {
  return { start: offset, end: offset, text };
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end === -1 ? text.length : end;
}

/** Removes a range with the spaces after it, and its line too if nothing else is on it. */
export function cut(text: string, start: number, end: number): Splice {
  let [before, after] = [start, end];
  while (isSpace(text[before - 1])) before--;
  while (isSpace(text[after])) after++;
  const isAlone = (text[before - 1] ?? '\n') === '\n' && (text[after] ?? '\n') === '\n';
  return isAlone ? { start: before, end: Math.min(after + 1, text.length), text: '' } : { start, end: after, text: '' };
}

function isSpace(character: string | undefined): boolean {
  return character === ' ' || character === '\t';
}

/** Adds lines after the last. */
export function appended(text: string, lines: string): Splice {
  return insertion(text.length, `${text === '' || text.endsWith('\n') ? '' : '\n'}${lines}\n`);
}

export function commentsInTheWay(keys: readonly string[]): Error {
  return new Error(`the comments inside ${keys.join('.')} would be lost. Edit it by hand`);
}
