import { isPlainObject, isString } from '../../base/values';
import { isWindowsPath, readIniLine, type IniLine } from '../ini-lines';
import { asText, valueAt } from '../tree';
import {
  appended,
  cut,
  insertion,
  joined,
  type Edit,
  type Editor,
  type Finder,
  type Splice,
  type Step,
} from './splice';

type Line = IniLine & { section: string; start: number; source: string };
type Entry = Line & { kind: 'entry' };

export const iniEditor: Editor = {
  finder,
  plan,
  adapt,
  comparable: (value) => withoutEmptySections(asText(value)),
  obstacleTo: () => 'INI cannot spell that key or that value',
};

const sectionOf = (keys: readonly string[]): string => keys.slice(0, -1).join('.');
const keyStart = ({ start, source }: Line): number => start + source.search(/\S/);

class Document {
  readonly lines: Line[] = [];
  /** The last line of each section that is not blank. */
  readonly lastLines = new Map<string, Line>();
  private readonly entries = new Map<string, Entry[]>();

  constructor(readonly text: string) {
    let section = '';
    let start = 0;
    for (const source of text.split('\n')) {
      const read = readIniLine(source);
      if (read.kind === 'section') section = read.name;
      const line = { ...read, section, start, source };
      start += source.length + 1;
      if (line.kind === 'blank') continue;
      this.lines.push(line);
      this.lastLines.set(section, line);
      if (line.kind === 'entry') this.entriesOf(section, line.key).push(line);
    }
  }

  entriesAt(keys: readonly string[]): Entry[] {
    return this.entriesOf(sectionOf(keys), keys.at(-1) as string);
  }

  private entriesOf(section: string, key: string): Entry[] {
    const entries = this.entries.get(`${section}\n${key}`) ?? [];
    this.entries.set(`${section}\n${key}`, entries);
    return entries;
  }
}

function finder(text: string): Finder {
  const document = new Document(text);
  return (keys) => {
    const entry = document.entriesAt(keys).at(-1);
    const line = entry ?? document.lines.find(({ section }) => section === keys.join('.'));
    return line && { key: keyStart(line), value: entry ? entry.start + entry.valueStart : keyStart(line) };
  };
}

/** INI has only text and lists of it. Anything else is written as JSON, which settings read back. */
function adapt({ keys, value }: Edit, old: unknown): Edit[] {
  const asItem = (item: unknown): string => (isString(item) ? item : JSON.stringify(item));
  if (value == null) return [{ keys, value: undefined }];
  const written = { keys, value: Array.isArray(value) && value.length > 0 ? value.map(asItem) : asItem(value) };
  if (!isPlainObject(old)) return [written];
  // A section stays one if the new object has only text. Any other value would lose its type there.
  const items = isPlainObject(value) ? Object.values(value) : [];
  const isText = (item: unknown): boolean => isString(item) && !['true', 'false', 'null'].includes(item);
  if (items.length === 0 || !items.every(isText)) return [{ keys, value: undefined }, written];
  const names = new Set([...Object.keys(value), ...Object.keys(old)]);
  return [...names].flatMap((name) =>
    adapt({ keys: [...keys, name], value: valueAt(value, [name]) }, valueAt(old, [name])),
  );
}

function withoutEmptySections(value: unknown): unknown {
  if (!isPlainObject(value)) return value;
  const entries = Object.entries(value).map(([key, child]) => [key, withoutEmptySections(child)] as const);
  return Object.fromEntries(entries.filter(([, child]) => !isPlainObject(child) || Object.keys(child).length > 0));
}

function plan(text: string, edits: readonly Edit[]): Step[] {
  const document = new Document(text);
  const equals = /^[^\s;#=]+=/m.test(text) ? '=' : ' = ';
  const steps: Step[] = [];
  const additions = new Map<string, Edit[]>();
  for (const edit of edits) {
    const entries = document.entriesAt(edit.keys);
    const section = sectionOf(edit.keys);
    if (entries.length > 0) steps.push({ ...change(text, entries, edit, equals), edits: [edit] });
    else if (edit.value === undefined) steps.push({ ...removeSection(document, edit.keys.join('.')), edits: [edit] });
    else if (additions.has(section)) additions.get(section)?.push(edit);
    else additions.set(section, [edit]);
  }
  // A line that goes may be the one that new lines would follow.
  if (edits.some(({ value }) => value === undefined)) return steps;
  const linesFor = (section: string): string =>
    (additions.get(section) as Edit[]).map((edit) => linesOf(edit, equals)).join('\n');
  const fresh = [...additions.keys()].filter((section) => section && !document.lastLines.has(section));
  for (const [section, edits] of additions) {
    if (!section || document.lastLines.has(section))
      steps.push({ ...add(document, section, linesFor(section)), edits });
  }
  if (fresh.length === 0) return steps;
  const sections = fresh.map((section) => `[${section}]\n${linesFor(section)}`).join('\n\n');
  const inFresh = fresh.flatMap((section) => additions.get(section) ?? []);
  return [...steps, { ...appended(text, `${text.trim() && '\n'}${sections}`), edits: inFresh }];
}

function linesOf({ keys, value }: Edit, equals: string): string {
  const name = keys.at(-1) as string;
  const key = /^[\w$.-]+$/.test(name) ? name : JSON.stringify(name);
  if (isString(value)) return key + equals + quote(value);
  return (value as string[]).map((item) => `${key}[]${equals}${quote(item)}`).join('\n');
}

function change(text: string, entries: readonly Entry[], edit: Edit, equals: string): Splice {
  const remove = (entry: Entry): Splice => cut(text, keyStart(entry), entry.start + entry.valueEnd);
  if (edit.value === undefined) return joined(text, entries.map(remove));
  const last = entries.at(-1) as Entry;
  const end = last.start + last.valueEnd;
  // A comment needs a space before it.
  const gap = last.source.charAt(last.valueEnd).trim() && ' ';
  const isPlain = !entries.some(({ isListItem }) => isListItem) && last.source.slice(0, last.valueStart).includes('=');
  if (isPlain && isString(edit.value))
    return { start: last.start + last.valueStart, end, text: quote(edit.value) + gap };
  return joined(text, [
    ...entries.slice(0, -1).map(remove),
    { start: keyStart(last), end, text: linesOf(edit, equals) + gap },
  ]);
}

/** Takes out a section and those inside it. Comments stay, those after a value too. */
function removeSection({ text, lines }: Document, name: string): Splice {
  const inside = lines.filter(({ section }) => `${section}.`.startsWith(`${name}.`));
  const endOf = (line: Line): number =>
    line.start + (line.kind === 'entry' ? line.valueEnd : line.source.indexOf(']') + 1);
  return inside.length > 0
    ? joined(
        text,
        inside.map((line) => cut(text, keyStart(line), endOf(line))),
      )
    : insertion(0, '');
}

function add({ text, lines, lastLines }: Document, section: string, added: string): Splice {
  const last = lastLines.get(section);
  if (last) return insertion(last.start + last.source.length, `\n${added}`);
  return lines.length > 0 ? insertion(0, `${added}\n\n`) : appended(text, added);
}

function quote(text: string): string {
  return /^[\p{L}\d_$./@+-](?:[\p{L}\d_$./:@+, -]*[\p{L}\d_$./@+-])?$/u.test(text) ? text : quoted(text);
}

function quoted(text: string): string {
  const json = JSON.stringify(text);
  const asNumber = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  // "Q:\nanswer" would be read back as a path.
  return isWindowsPath(json.slice(1))
    ? `"${[...text].map((each) => (each < ' ' ? asNumber(each) : JSON.stringify(each).slice(1, -1))).join('')}"`
    : json;
}
