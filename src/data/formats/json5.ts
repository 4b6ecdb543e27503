import JSON5 from 'json5';
import { withInexactQuoted } from '../integers';
import { checkBrackets } from '../limits';
import { syntaxError } from '../position';
import type { Reader } from './format';

type Json5Error = Error & { lineNumber: number; columnNumber: number };

export const json5Reader: Reader = {
  parse: parseJson5,
  parseKeepingIntegers: (text, file) => parseJson5(withInexactQuoted(text), file),
};

function parseJson5(text: string, file: string): unknown {
  checkBrackets(text, file);
  try {
    return JSON5.parse(text);
  } catch (cause) {
    if (hasOnlyComments(text)) return undefined;
    const { message, lineNumber: line, columnNumber: column } = cause as Json5Error;
    throw syntaxError(file, text, { line, column }, message.replace(/^JSON5: | at \d+:\d+$/g, ''), cause);
  }
}

function hasOnlyComments(text: string): boolean {
  const isClosed = text.lastIndexOf('/*') <= text.lastIndexOf('*/');
  return isClosed && text.replace(/\/\/.*|\/\*[^]*?(?:\*\/|$)/g, '').trim() === '';
}
