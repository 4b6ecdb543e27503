import { parse, TomlError } from 'smol-toml';
import { checkDottedKeys, MAX_DEPTH, tooDeep } from '../limits';
import { syntaxError } from '../position';

export function parseToml(text: string, file: string): unknown {
  checkDottedKeys(text, file);
  try {
    return parse(text, { maxDepth: MAX_DEPTH + 1 });
  } catch (cause) {
    if (!(cause instanceof TomlError)) throw cause;
    const reason = (cause.message.split('\n', 1)[0] ?? '').replace('Invalid TOML document: ', '');
    throw reason.includes('excessively nested') ? tooDeep(file) : syntaxError(file, text, cause, reason, cause);
  }
}
