import JSON5 from 'json5';
import { checkBrackets } from '../nesting';
import { syntaxError } from '../position';

export function parseJson5(text: string, file: string): unknown {
  checkBrackets(text, file);
  try {
    return JSON5.parse(text);
  } catch (cause) {
    const {
      message,
      lineNumber: line,
      columnNumber: column,
    } = cause as Error & Record<`${'line' | 'column'}Number`, number>;
    if (
      text.replace(/\/\/.*|\/\*[^]*?(?:\*\/|$)/g, '').trim() === '' &&
      text.lastIndexOf('/*') <= text.lastIndexOf('*/')
    ) {
      return undefined;
    }
    throw syntaxError(file, text, { line, column }, message.replace(/^JSON5: | at \d+:\d+$/g, ''), cause);
  }
}
