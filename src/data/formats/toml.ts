import { parse, TomlError } from 'smol-toml';
import { checkDottedKeys, MAX_DEPTH, tooDeep } from '../limits';
import { syntaxError } from '../position';
import type { Reader } from './format';

export const tomlReader: Reader = { parse: parseToml };

function parseToml(text: string, file: string): unknown {
  checkDottedKeys(text, file);
  try {
    const value = parse(text, { maxDepth: MAX_DEPTH + 1 });
    const spoilt = withImpossibleDatesSpoilt(text);
    if (spoilt !== text) parse(spoilt, { maxDepth: MAX_DEPTH + 1 });
    return value;
  } catch (cause) {
    if (!(cause instanceof TomlError)) throw cause;
    const reason = (cause.message.split('\n', 1)[0] ?? '').replace('Invalid TOML document: ', '');
    throw reason.includes('excessively nested') ? tooDeep(file) : syntaxError(file, text, cause, reason, cause);
  }
}

/**
 * The parser takes 30 February for a day in March. Given month 99 instead it refuses the date, and still passes over
 * the same text in a string, a key or a comment.
 */
function withImpossibleDatesSpoilt(text: string): string {
  return text.replace(/(\d{4})-(0[2469]|11)-(29|3[01])/g, (date, year: string, month: string, day: string) => {
    // The calendar repeats every 400 years, and Date.UTC misreads the years before 100.
    const isReal =
      new Date(Date.UTC(2000 + (Number(year) % 400), Number(month) - 1, Number(day))).getUTCDate() === Number(day);
    return isReal ? date : `${year}-9${month.charAt(1)}-${day}`;
  });
}
