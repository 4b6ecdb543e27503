import { onDemand } from '../../base/node/on-demand';
import { withInexactQuoted } from '../integers';
import { checkBrackets } from '../limits';
import type { Reader } from './format';

const jsoncModule = onDemand(() => import('./jsonc'));

export const jsonReader: Reader = {
  parse,
  parseKeepingIntegers: (text, file) => parse(withInexactQuoted(text), file),
};

function parse(text: string, file: string): unknown {
  checkBrackets(text, file);
  try {
    return JSON.parse(text);
  } catch (cause) {
    return jsoncModule().parseJsonWithComments(text, file, cause);
  }
}
