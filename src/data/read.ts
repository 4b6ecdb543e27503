import { extensionOf } from '../base/extensions';
import type { ParseLoader } from '../base/types/options';
import { codeOf } from '../base/values';
import type { Format } from './formats/format';
import { DATA_EXTENSIONS, FORMATS, formatWith } from './formats/table';
import { checkTree } from './limits';
import { checkMemory } from './memory';
import { positionAt, syntaxError } from './position';
import { readDecoded, readText } from './text';

export function readData(file: string, parser?: ParseLoader): unknown {
  const text = readText(file);
  return parser ? parser.parse(text, file) : parseData(text, file);
}

export function hasDataExtension(file: string): boolean {
  return DATA_EXTENSIONS.includes(extensionOf(file));
}

export interface Source {
  text: string;
  format: Format;
}

export function readSource(file: string): Source {
  const text = readText(file);
  return { text, format: formatOf(file, text) };
}

/** A file that holds one value. The line end that an editor or `echo` adds is not part of it. */
export function readValue(file: string): string {
  return readDecoded(file).text.replace(/\r?\n$/, '');
}

/** A file with no value gives `{}`. */
export function parseData(text: string, file: string, format = formatOf(file, text)): unknown {
  const value = parseValue(text, file, format);
  const isEmpty = value === undefined || (value === null && format === FORMATS.yaml);
  // YAML reads any stray words as one string. One in quotes is meant, as when it names a shared config.
  const isStrayWords = format === FORMATS.yaml && typeof value === 'string' && !/^["']/m.test(text);
  if (isStrayWords && !hasDataExtension(file)) {
    const at = positionAt(text, text.search(/^[ \t]*[^\s#]/m));
    throw syntaxError(file, text, at, 'this is not JSON, YAML or INI; write "key: value" or "key = value"');
  }
  return isEmpty ? {} : value;
}

/**
 * To cosmiconfig an rc file is YAML, be it one word or `[plugin:x/all]`, and `null` is no config. This reads it so, and
 * still takes INI and JSON with comments. A lone `[db]` is INI, since `save` leaves that when a section loses its keys.
 */
export function parseFavouringYaml(text: string, file: string): unknown {
  const format = formatOf(file, text);
  const mayBeYaml = format !== FORMATS.yaml && !hasDataExtension(file) && /^\s*[[{]/m.test(text);
  const isListOfNames = !text.includes('=') && /^\s*\[[^\]]*[:/@]/m.test(text) && !/^\s*;/m.test(text);
  const yields = mayBeYaml && (format === FORMATS.ini ? isListOfNames : !parsesAs(format, text, file));
  return parseValue(text, file, yields && parsesAs(FORMATS.yaml, text, file) ? FORMATS.yaml : format);
}

/** Just what the format's reader gives, within our limits. */
export function parseValue(text: string, file: string, format: Format): unknown {
  if (text.trim() === '') return undefined;
  checkMemory(text, file, format.cost);
  return checkTree(format.reader().parse(text, file), text, file);
}

/** By the extension; for a file without a known one, by its first line that is not a comment. */
export function formatOf(file: string, text: string): Format {
  const byExtension = formatWith(extensionOf(file));
  if (byExtension) return byExtension;
  const line = /^[ \t]*([^\s#].*)/m.exec(text)?.[1] ?? '';
  if (line.startsWith('- ')) return FORMATS.yaml;
  if (/^(?:;|\[[^\]"{,]+\]\s*(?:[;#]|$)|[^\s:={"/][^:=]*=)/.test(line)) return FORMATS.ini;
  if (!/^(?:[{[]|\/[/*])/.test(line)) return FORMATS.yaml;
  // Brackets may be YAML's flow style. YAML would take JSON's comments for text.
  if (parsesAs(FORMATS.json, text, file)) return FORMATS.json;
  if (/(?:^|\s)\/[/*]/.test(text.replace(/"[^"\n]*"|'[^'\n]*'/g, ''))) return FORMATS.json;
  return parsesAs(FORMATS.yaml, text, file) || /^\s*\{\s*[\w$]/m.test(text) ? FORMATS.yaml : FORMATS.json;
}

function parsesAs(format: Format, text: string, file: string): boolean {
  try {
    parseData(text, file, format);
    return true;
  } catch (error) {
    if (codeOf(error) === 'LIFTOFF_SYNTAX') return false;
    throw error;
  }
}
