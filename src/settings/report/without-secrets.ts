import { inspect } from 'node:util';
import { LiftoffError } from '../../base/liftoff-error';
import { isFile } from '../../discover/folders';
import { readSource } from '../../load/data';
import { lineAt } from '../../load/position';
import type { Resolution } from '../resolution';
import type { Setting } from '../setting';
import { Secrets } from './secrets';

const EXCERPT = /\n {2}\d+ \| .*/g;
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
  const source = faultyLine(error);
  const isRisky = code === 'LIFTOFF_SYNTAX' ? !secrets.isSafe(source) : secrets.isMentionedIn(source);
  // A parser's reason may quote a piece of the line: an alias, a tag, an identifier.
  const words = new Set(source.match(WORD)?.filter((word) => word.length > 2));
  const blank = (text: string): string =>
    text.replace(EXCERPT, '').replace(WORD, (word) => (words.has(word) ? '…' : word));
  const [heading = '', ...rest] = path ? error.message.split(path) : ['', error.message];
  const clean = (text: string): string => {
    const [position = ''] = /^:\d+(?::\d+)?/.exec(text) ?? [];
    const reason = text.slice(position.length);
    return position + secrets.scrub(isRisky ? blank(reason) : reason);
  };
  const message = [heading, ...rest.map(clean)].join(path ?? '');
  // A parser's own error carries the whole text of the file, and is printed with an uncaught error.
  const printed = inspect(error.cause);
  const isCauseClean = secrets.scrub(printed) === printed && !secrets.isMentionedIn(printed);
  const keepsCause = code !== 'LIFTOFF_SYNTAX' && !isRisky && isCauseClean;
  return new LiftoffError(code, message, { path, line, column, cause: keepsCause ? error.cause : undefined });
}

function faultyLine({ code, path, line, message }: LiftoffError): string {
  if (!path || !['LIFTOFF_SYNTAX', 'LIFTOFF_CONFIG_LOAD'].includes(code) || !isFile(path)) return '';
  const number = line ?? Number(/^\d+/.exec(message.split(`${path}:`)[1] ?? '')?.[0]);
  return number ? lineAt(readSource(path).text, number) : '';
}
