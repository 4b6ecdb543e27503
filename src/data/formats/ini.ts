import { parse } from 'ini';
import { checkDottedKeys, checkTree } from '../limits';
import { syntaxError } from '../position';
import { asText } from '../tree';
import type { Reader } from './format';
import { otherReadingOf, readIniLine } from '../ini-lines';

export const iniReader: Reader = {
  parse: parseIni,
  parseAsTyped: (text, file) => asText(checkTree(parseIni(text, file), text, file)),
  // `"logs\new"` can be two lines of text. As a path it is surely a folder.
  asPath: (value) => value.replace(/[\b\f\n\r\t]/g, (each) => JSON.stringify(each).slice(1, -1)),
  otherReadingOf,
};

/**
 * The `ini` package accepts any text: it takes a broken line for a key, and cuts a value at any `#` or `;`.
 * So each line is checked first, and handed over in the quoted form that the package reads exactly.
 */
function parseIni(text: string, file: string): unknown {
  checkDottedKeys(text, file);
  const valuePaths = new Set<string>();
  const sectionPaths = new Set<string>();
  let prefix = '';
  const quote = (value: string): string => JSON.stringify(value).replace(/[=\u2028\u2029]/g, asUnicodeEscape);

  const lines = text.split('\n').map((source, index) => {
    const refuse = (reason: string): never => {
      throw syntaxError(file, text, { line: index + 1, column: source.search(/\S/) + 1 }, reason);
    };
    const line = readIniLine(source);
    if (line.kind === 'blank') return '';
    if (line.kind === 'invalid') return refuse(line.reason);
    if (line.kind === 'entry') {
      if (sectionPaths.has(prefix + line.key)) refuse('this name is already that of a section');
      valuePaths.add(prefix + line.key);
      // The package takes a top-level `null` for a section, and would split its name at the dots.
      const isMistaken = prefix === '' && line.value === 'null' && !line.isListItem;
      const key = isMistaken ? line.key.replaceAll('.', '\\.') : line.key;
      return `${quote(line.isListItem ? `${key}[]` : key)}=${quote(line.value)}`;
    }
    prefix = '';
    for (const part of line.name.split('.')) {
      if (valuePaths.has(prefix + part)) refuse('this name is already that of a value');
      sectionPaths.add(prefix + part);
      prefix += `${part}\n`;
    }
    return `[${quote(line.name)}]`;
  });
  return parse(lines.join('\n'));
}

function asUnicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
