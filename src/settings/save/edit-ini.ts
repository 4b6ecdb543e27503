import { isString } from '../../base/values';
import { isWindowsPath, readIniLine, type IniLine } from '../../load/formats/ini-lines';
import { append, cut, splice, type Edit, type Finder } from './splice';

type Line = IniLine & { section: string; start: number; source: string };
type Entry = Line & { kind: 'entry' };

function linesOf(text: string): Line[] {
  let [section, next] = ['', 0];
  return text.split('\n').map((source) => {
    const line = readIniLine(source);
    const start = next;
    next += source.length + 1;
    if (line.kind === 'section') section = line.name;
    return { ...line, section, start, source };
  });
}

function entriesAt(lines: readonly Line[], keys: readonly string[]): Entry[] {
  const section = keys.slice(0, -1).join('.');
  return lines.filter(
    (line): line is Entry => line.kind === 'entry' && line.section === section && line.key === keys.at(-1),
  );
}

const keyStart = ({ start, source }: Line): number => start + source.search(/\S/);

export function finder(text: string): Finder {
  const lines = linesOf(text);
  return (keys) => {
    const entry = entriesAt(lines, keys).at(-1);
    const line = entry ?? lines.find(({ section }) => section === keys.join('.'));
    return line && { key: keyStart(line), value: entry ? entry.start + entry.valueStart : keyStart(line) };
  };
}

/** Takes text, or a list of texts: INI has nothing else. */
export const edit: Edit = (text, keys, value) => {
  const lines = linesOf(text);
  const entries = entriesAt(lines, keys);
  const equals = /^[^\s;#=]+=/m.test(text) ? '=' : ' = ';
  const key = /^[\w$.-]+$/.test(keys.at(-1) ?? '') ? keys.at(-1) : JSON.stringify(keys.at(-1));
  const items = (value ?? []) as string | string[];
  const written = isString(items)
    ? [key + equals + quote(items)]
    : items.map((item) => `${key}[]${equals}${quote(item)}`);

  const last = entries.at(-1);
  if (!last) return insert(text, lines, keys.slice(0, -1).join('.'), written.join('\n'));
  const end = last.start + last.valueEnd;
  if (
    isString(items) &&
    !entries.some(({ isListItem }) => isListItem) &&
    last.source.slice(0, last.valueStart).includes('=')
  ) {
    const gap = last.valueStart === last.valueEnd && last.valueEnd < last.source.length ? ' ' : '';
    return splice(text, last.start + last.valueStart, end, quote(items) + gap);
  }
  const replaced =
    written.length > 0 ? splice(text, keyStart(last), end, written.join('\n')) : cut(text, keyStart(last), end);
  return entries
    .slice(0, -1)
    .reduceRight((rest, entry) => cut(rest, keyStart(entry), entry.start + entry.valueEnd), replaced);
};

/** Takes out a section and those inside it. Comments stay, those after a value too. */
export function withoutSection(text: string, name: string): string {
  const inside = linesOf(text).filter(({ section }) => `${section}.`.startsWith(`${name}.`));
  return inside.reduceRight((rest, line) => {
    if (line.kind === 'blank') return rest;
    return cut(
      rest,
      keyStart(line),
      line.start + (line.kind === 'entry' ? line.valueEnd : line.source.indexOf(']') + 1),
    );
  }, text);
}

function insert(text: string, lines: readonly Line[], section: string, added: string): string {
  const last = lines.findLast((line) => line.section === section && line.kind !== 'blank');
  if (last) return splice(text, last.start + last.source.length, last.start + last.source.length, `\n${added}`);
  if (section) return append(text, `${text.trim() && '\n'}[${section}]\n${added}`);
  return lines.some(({ kind }) => kind === 'section') ? `${added}\n\n${text}` : append(text, added);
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
