// Most YAML configs are nested keys, lists and single words. Reading those here spares loading and warming up
// js-yaml. At anything else it gives up, and js-yaml reads the whole file. A property test holds the two equal.
import type { Table } from '../../base/values';

const MAX_LENGTH = 8192;
const MAX_INDENT = 64;

// An indent; then a dash, or a key and its colon; then a value, quoted or not; then a comment.
const LINE = /^( *)(?:-|([A-Za-z][\w.-]*):)(?: +("[ !#-[\]-~]*"|'[ -&(-~]*'|[\w./][\w./@*:-]*))?(?: +#[ -~]*| *)$/;
const SKIPPED = /^ *(?:#[ -~]*)?$/;
const KEYWORDS = ['true', 'false', 'null'];

interface Level {
  indent: number;
  container: Table | unknown[];
}

/** The keys of a plain YAML text, or nothing if it is not that plain. */
export function parsePlainYaml(text: string): Table | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const root: Table = {};
  const levels: Level[] = [{ indent: 0, container: root }];
  /** The key on the line before, if that had no value. */
  let opened: string | undefined;
  for (const line of text.split('\n')) {
    // SKIPPED matches this too, but nearly every file ends in one, and would have that pattern compiled for it.
    if (line === '') continue;
    const match = LINE.exec(line);
    if (!match && SKIPPED.test(line)) continue;
    if (!match) return undefined;
    const indent = (match[1] as string).length;
    const key = match[2];
    const written = match[3];

    let level = levels.at(-1) as Level;
    if (opened !== undefined) {
      if (indent <= level.indent || indent > MAX_INDENT) return undefined;
      const container = key === undefined ? [] : {};
      (level.container as Table)[opened] = container;
      levels.push({ indent, container });
    }
    while ((levels.at(-1) as Level).indent > indent) levels.pop();
    level = levels.at(-1) as Level;

    const value = written === undefined ? null : scalarOf(written);
    if (level.indent !== indent || value === undefined || !add(level.container, key, value)) return undefined;
    opened = written === undefined ? key : undefined;
  }
  return Object.keys(root).length > 0 ? root : undefined;
}

function add(container: Level['container'], key: string | undefined, value: unknown): boolean {
  if (Array.isArray(container)) {
    container.push(value);
    return key === undefined && value !== null;
  }
  if (key === undefined || key in container || KEYWORDS.includes(key.toLowerCase())) return false;
  container[key] = value;
  return true;
}

function scalarOf(written: string): unknown {
  const first = written.charAt(0);
  if (first === '"' || first === "'") return written.slice(1, -1);
  if (written === 'true' || written === 'false') return written === 'true';
  if (first >= '0' && first <= '9')
    return written.length < 16 && String(Number(written)) === written ? Number(written) : undefined;
  // `.5` and `.inf` are numbers, and a colon at the end starts a mapping.
  const mayBeNumber = first === '.' && !written.includes('/');
  return mayBeNumber || written.endsWith(':') || KEYWORDS.includes(written.toLowerCase()) ? undefined : written;
}
