import { inspect } from 'node:util';
import { LiftoffError } from '../../base/liftoff-error';
import { isFile } from '../../discover/folders';
import { readSource } from '../../load/data';
import { lineAt } from '../../load/position';
import type { Resolution } from '../resolution';
import type { Setting } from '../setting';
import { mayQuote } from './quoting';
import { ON_ONE_LINE, Secrets } from './secrets';

const EXCERPT = /\n {2}\d+ \| .*/g;
const IN_OTHERS_WORDS = ['LIFTOFF_CONFIG_LOAD', 'LIFTOFF_SOURCE'];
const WORD = /[\p{L}\d]+/gu;

/** An error from loading a file, which knows nothing of secrets, made fit to show. */
export function withoutSecrets(
  error: unknown,
  settings: readonly Setting[],
  resolution: Resolution | undefined,
): unknown {
  if (!(error instanceof LiftoffError) || error.problems) return error;
  const secrets = new Secrets(settings, resolution);
  const { code, path, line, column } = error;
  const { text, number } = faultyPlace(error);
  const source = number ? lineAt(text, number) : '';
  const isRisky = code === 'LIFTOFF_SYNTAX' ? !mayQuote(secrets, text, number) : secrets.isNamedIn(source);
  // A parser's reason may quote a piece of the line: an alias, a tag, an identifier.
  const words = new Set(source.match(WORD)?.filter((word) => word.length > 2));
  const blank = (text: string): string =>
    text.replace(EXCERPT, '').replace(WORD, (word) => (words.has(word) ? '…' : word));
  const [heading = '', ...rest] = path ? error.message.split(path) : ['', error.message];
  const clean = (text: string): string => {
    const [position = ''] = /^:\d+(?::\d+)?/.exec(text) ?? [];
    const reason = text.slice(position.length);
    const kept = isRisky ? blank(reason) : reason;
    return position + (IN_OTHERS_WORDS.includes(code) ? secrets.scrub(kept) : kept);
  };
  const message = [heading, ...rest.map(clean)].join(path ?? '');
  // A parser's own error carries the whole text of the file, and is printed with an uncaught error.
  const printed = inspect(error.cause, ON_ONE_LINE);
  const isCauseClean = !secrets.occursIn(printed) && !secrets.isNamedIn(printed);
  const keepsCause = code !== 'LIFTOFF_SYNTAX' && !isRisky && isCauseClean;
  return new LiftoffError(code, message, { path, line, column, cause: keepsCause ? error.cause : undefined });
}

function faultyPlace({ code, path, line, message }: LiftoffError): { text: string; number: number } {
  const hasLine = path && ['LIFTOFF_SYNTAX', 'LIFTOFF_CONFIG_LOAD'].includes(code) && isFile(path);
  const number = hasLine ? (line ?? Number(/^\d+/.exec(message.split(`${path}:`)[1] ?? '')?.[0])) : 0;
  return path && number ? { text: readSource(path).text, number } : { text: '', number: 0 };
}
