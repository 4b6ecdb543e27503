/** What one line of an INI file is. Offsets count within the line. */
export type IniLine =
  | { kind: 'blank' }
  | { kind: 'invalid'; reason: string }
  | { kind: 'section'; name: string }
  | { kind: 'entry'; key: string; isListItem: boolean; value: string; valueStart: number; valueEnd: number };

const SECTION = /^\s*\[([^\]]+)\]\s*(?:[;#].*)?$/s;
const BARE_KEY = /^\s*[\w.-]+(?=\s*$|\s+[;#])/;
const QUOTED = /^(?:"[^"\\]*(?:\\.[^"\\]*)*"|"[^"]*"|'[^']*')(?=\s*(?:[;#]|$))/s;
// A comment needs a space before it, so that `#fff`, `a;b` and `page#top` are values.
const COMMENT = /^;|^#(?:\s|$)|\s[;#]/;

export function readIniLine(line: string): IniLine {
  if (/^\s*(?:[;#]|$)/.test(line)) return { kind: 'blank' };
  if (line.trimStart().startsWith('[')) {
    const name = SECTION.exec(line)?.[1]?.trim();
    return name
      ? { kind: 'section', name }
      : { kind: 'invalid', reason: 'a section is written [name], on a line of its own' };
  }
  const bare = BARE_KEY.exec(line)?.[0];
  if (bare) {
    return {
      kind: 'entry',
      key: bare.trim(),
      isListItem: false,
      value: 'true',
      valueStart: bare.length,
      valueEnd: bare.length,
    };
  }
  const equals = line.indexOf('=');
  const name = line.slice(0, Math.max(equals, 0)).trim();
  if (!name || /:\s/.test(name)) return { kind: 'invalid', reason: 'expected "key = value"' };

  const rest = line.slice(equals + 1).trimStart();
  const valueStart = line.length - rest.length;
  const quoted = QUOTED.exec(rest)?.[0];
  const written = quoted ?? rest.slice(0, COMMENT.exec(rest)?.index).trimEnd();
  if (!quoted && /^"[^"]*$/.test(rest)) return { kind: 'invalid', reason: 'the closing quote is missing' };
  const isListItem = name.endsWith('[]');
  const spelt = isListItem ? name.slice(0, -2).trimEnd() : name;
  const key = /^["']/.test(spelt) ? unquote(spelt) : unescape(spelt);
  return {
    kind: 'entry',
    key,
    isListItem,
    value: quoted ? unquote(quoted) : unescape(written),
    valueStart,
    valueEnd: valueStart + written.length,
  };
}

/**
 * `C:\temp\new` is no tab and no line break. With its backslashes doubled, as `save` writes it, it has only escapes.
 * Saved text such as `Q:\nA` starts alike, so a folder's name must follow, and nothing that a path cannot hold.
 */
export function isWindowsPath(text: string): boolean {
  const startsAsPath = /^(?:[a-zA-Z]:|\.\.?|~|%\w+%|\\\\[\w.$-]+)\\[bfnrt]/.test(text);
  const hasName = /\\(?:[bf]|[nrt][a-z\d][\w.-])/.test(text);
  return startsAsPath && hasName && !/\\\\|\\".|[?<>|]|:(?!\\)/.test(text.slice(2));
}

/** For a value in double quotes that was read as a Windows path: the text that its escapes would give. */
export function otherReadingOf(value: string, text: string): string | undefined {
  if (!isWindowsPath(`${value}"`) || !text.includes(`"${value}"`)) return undefined;
  const other = asJson(`"${value}"`);
  return other === value ? undefined : other;
}

/** npm writes these two with a backslash. */
function unescape(text: string): string {
  return text.replace(/\\([#;])/g, '$1');
}

function unquote(text: string): string {
  if (!/^(["']).*\1$/s.test(text)) return text;
  return isWindowsPath(text.slice(1)) ? text.slice(1, -1) : asJson(text);
}

function asJson(text: string): string {
  try {
    return JSON.parse(text) as string;
  } catch {
    // Single quotes, and text with escapes that JSON lacks such as "C:\Users", are meant as they stand.
    return text.slice(1, -1);
  }
}
