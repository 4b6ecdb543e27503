// Makes changes in a text, and proves them: the new text must read as exactly the old value with the changes made.
import { isDeepStrictEqual } from 'node:util';
import { codeOf, isPlainObject, type Table } from '../../base/values';
import { applyEdits, type Edit, type Editor } from '../../data/editors/splice';
import type { Format } from '../../data/formats/format';
import { hasHugeInteger } from '../../data/integers';
import { parseData } from '../../data/read';
import { mapLeaves, setAt, valueAt } from '../../data/tree';
import type { Change } from './changes';
import { spellingsInside, spellingsOf } from './spellings';

/** For a format that has an editor. */
export function rewrite(text: string, file: string, format: Format, changes: readonly Change[]): string {
  const editor = format.editor?.() as Editor;
  const read = (source: string): unknown => copyOf(parseData(source, file, format) ?? {});
  const wanted = read(text);
  if (!isPlainObject(wanted)) throw new Error('it does not hold keys with values');
  const edits = changes.flatMap((change) => editsFor(change, wanted, editor));
  if (edits.length === 0) return text;
  const edited = inBatches(edits).reduce((rest, batch) => applyEdits(editor, rest, batch), text);
  const comparable = editor.comparable ?? ((value: unknown): unknown => value);
  if (readsAs(() => comparable(read(edited)), comparable(wanted))) return edited;

  // Taken in halves, the changes show which of them is at fault.
  const half = changes.length >> 1;
  if (half > 0) return rewrite(rewrite(text, file, format, changes.slice(0, half)), file, format, changes.slice(half));
  const obstacle = edits.map((edit) => editor.obstacleTo(text, edit)).find(Boolean);
  const refusal = `${changes[0]?.keys.join('.')} cannot be changed without changing something else`;
  throw new Error(`${refusal}${obstacle ? `, because ${obstacle}` : ''}. Edit it by hand`);
}

/** In a copy, YAML's aliases no longer share one object, so a change that leaks into them shows. */
function copyOf(value: unknown): unknown {
  return mapLeaves(value, (leaf) => leaf);
}

/** The edits that a change takes. They are made in `wanted` too. */
function editsFor({ keys, value, setting }: Change, wanted: Table, editor: Editor): Edit[] {
  const spellings = spellingsOf(wanted, keys);
  const isEmptyGroup = !setting && isDeepStrictEqual(value, {});
  const inside = setting || value == null ? spellingsInside(wanted, keys) : [];
  const given = [
    ...inside.map((each) => ({ keys: each, value: undefined })),
    ...(spellings.length > 0 ? spellings : [keys]).map((each) => ({ keys: each, value })),
  ];
  return given.flatMap((edit) => {
    const old = valueAt(wanted, edit.keys);
    if (isEmptyGroup && isPlainObject(old)) return [];
    return (editor.adapt?.(edit, old) ?? [edit]).filter((each) => makeIn(wanted, each));
  });
}

/** Returns false if the value is there already. */
function makeIn(wanted: Table, { keys, value }: Edit): boolean {
  const old = valueAt(wanted, keys);
  // A huge integer may only seem the same, for having been rounded.
  if (isDeepStrictEqual(old, value) && !hasHugeInteger(old)) return false;
  const blocked = keys.findIndex((_, end) => !isPlainObject(valueAt(wanted, keys.slice(0, end)) ?? {}));
  if (blocked !== -1) {
    throw new Error(`${keys.slice(0, blocked).join('.')} has a value, which ${keys.join('.')} would replace`);
  }
  if (value === undefined) delete (valueAt(wanted, keys.slice(0, -1)) as Table)[keys.at(-1) as string];
  else setAt(wanted, keys, copyOf(value));
  return true;
}

/** Starts a new batch at each edit whose value holds, or lies inside, that of an earlier one. */
function inBatches(edits: readonly Edit[]): Edit[][] {
  const batches: Edit[][] = [];
  const edited = new Set<string>();
  const above = new Set<string>();
  for (const edit of edits) {
    const paths = edit.keys.map((_, index) => JSON.stringify(edit.keys.slice(0, index + 1)));
    const own = paths.at(-1) as string;
    if (batches.length === 0 || above.has(own) || paths.some((each) => edited.has(each))) {
      batches.push([]);
      edited.clear();
      above.clear();
    }
    batches.at(-1)?.push(edit);
    edited.add(own);
    for (const each of paths) above.add(each);
  }
  return batches;
}

function readsAs(read: () => unknown, wanted: unknown): boolean {
  try {
    return isDeepStrictEqual(read(), wanted);
  } catch (error) {
    if (codeOf(error) === 'LIFTOFF_SYNTAX') return false;
    throw error;
  }
}
