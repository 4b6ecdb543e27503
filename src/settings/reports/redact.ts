// The one way out. Whatever a tool with secrets throws, emits or prints passes through `redact`.
import { inspect, types } from 'node:util';
import { LiftoffError } from '../../base/liftoff-error';
import type { Tool } from '../../base/types/options';
import { codeOf, isString, messageOf } from '../../base/values';
import { lineAt } from '../../data/position';
import { hasDataExtension } from '../../data/read';
import { readText } from '../../data/text';
import { isFile } from '../../discover/folders';
import { hasSecrets, type Resolution } from '../resolution';
import { mayQuote, mayQuoteCode } from './quoting';
import { HIDDEN, ON_ONE_LINE, secretsOf, type Secrets } from './secrets';
import { textsIn } from './texts-in';

const EXCERPT = /\n {2}\d+ \| .*/g;
const WORD = /[\p{L}\d]+/gu;
/** The messages of these quote an error from somebody else's code. Our own words hide values by their origin. */
const IN_OTHERS_WORDS = ['LIFTOFF_CONFIG_LOAD', 'LIFTOFF_SOURCE', 'LIFTOFF_SAVE', 'LIFTOFF_BAD_MANIFEST'];
/** These quote a line of a file without knowing of secrets. */
const WITH_RAW_LINE = ['LIFTOFF_SYNTAX', 'LIFTOFF_CONFIG_LOAD', 'LIFTOFF_BAD_TSCONFIG'];

/** An error or a text as it is if it shows no secret, and otherwise a copy that shows none. `values` are secrets too. */
export function redact(tool: Tool, shown: unknown, resolution?: Resolution, values?: unknown[]): unknown {
  if (!hasSecrets(tool)) return shown;
  const secrets = secretsOf(tool, resolution, values);
  if (isString(shown)) return secrets.scrub(shown);
  return shown instanceof LiftoffError ? redactOwn(shown, secrets) : redactForeign(shown, secrets);
}

/** The name of a preload or a loader, for a program to read. To print one, pass it through `redact`. */
export function redactName(tool: Tool, name: unknown): unknown {
  const isSafe = isString(name) && hasSecrets(tool) && !secretsOf(tool).spoilsName(name);
  return isSafe ? name : redact(tool, name);
}

function redactOwn(error: LiftoffError, secrets: Secrets): LiftoffError {
  const { code, path, line, column, problems } = error;
  const { isQuotable, riskyLine } = judgeLine(error, secrets);
  const scrub = (text: string): string => secrets.scrub(text, !IN_OTHERS_WORDS.includes(code));
  // A parser's reason may quote a piece of the line: an alias, a tag, an identifier.
  const words = new Set(riskyLine?.match(WORD)?.filter((word) => word.length > 2));
  const clean = (piece: string): string => {
    const [position = ''] = /^:\d+(?::\d+)?/.exec(piece) ?? [];
    const reason = piece.slice(position.length);
    const parts = scrub(reason).split(HIDDEN);
    return position + parts.map((part) => part.replace(WORD, (word) => (words.has(word) ? '…' : word))).join(HIDDEN);
  };
  const worded = code === 'LIFTOFF_EXTENDS_NOT_FOUND' ? withoutSwallowedSecret(error.message, secrets) : error.message;
  const whole = isQuotable ? worded : worded.replace(EXCERPT, '');
  // The file's name and the words before it are ours.
  const pieces = path ? whole.split(path) : [whole];
  const message = pieces
    .map((piece, index) => (index === 0 && pieces.length > 1 ? secrets.scrub(piece, true) : clean(piece)))
    .join(path);
  // A parser's own error carries the whole text of the file, and is printed with an uncaught error.
  const printed = textsIn(error.cause).join('\n');
  const isCauseClean = secrets.scrub(printed) === printed && !secrets.isNamedIn(printed);
  const mayHoldLine = code === 'LIFTOFF_SYNTAX' || riskyLine !== undefined;
  const keepsCause = error.cause === undefined || (!mayHoldLine && isCauseClean);
  if (keepsCause && message === error.message) return error;
  return new LiftoffError(code, message, {
    path,
    line,
    column,
    ...(problems && {
      problems: problems.map((each) => ({ ...each, message: scrub(each.message) })),
    }),
    cause: keepsCause ? error.cause : undefined,
  });
}

/** The first line of an error about `extends` quotes its value, which a missing line break may have run a secret into. */
function withoutSwallowedSecret(message: string, secrets: Secrets): string {
  const [first = '', ...rest] = message.split('\n');
  const words = '"extends" leads to no file. It is not shown, because a secret seems to have run into it.';
  return secrets.isAssignedIn(first) ? [words, ...rest].join('\n') : message;
}

/** Whether the line at fault may be shown, and its text if the error's reason may hold a piece of a secret from it. */
function judgeLine({ code, path, line }: LiftoffError, secrets: Secrets): { isQuotable: boolean; riskyLine?: string } {
  if (!WITH_RAW_LINE.includes(code)) return { isQuotable: true };
  if (!path || !line || !isFile(path)) return { isQuotable: false };
  const text = readText(path);
  const source = lineAt(text, line);
  const isRun = code === 'LIFTOFF_CONFIG_LOAD' && !hasDataExtension(path);
  const isQuotable = mayQuote(secrets, text, line) || (isRun && mayQuoteCode(secrets, text, line));
  // A line that takes a secret from `process.env` has none in it.
  const isAssigned = secrets.isAssignedIn(source) && !source.includes('process.env');
  const isRisky = code === 'LIFTOFF_SYNTAX' ? !isQuotable : isAssigned;
  return isRisky ? { isQuotable, riskyLine: source } : { isQuotable };
}

/** Of an error that shows a secret anywhere, only the kind, the code and the scrubbed words are kept. */
function redactForeign(error: unknown, secrets: Secrets): unknown {
  const printed = textsIn(error).join('\n');
  if (secrets.scrub(printed) === printed) return error;
  if (!types.isNativeError(error)) return secrets.scrub(inspect(error, { depth: 8, ...ON_ONE_LINE }));
  const Kind = [TypeError, RangeError, SyntaxError, URIError].find((kind) => error instanceof kind) ?? Error;
  const copy = Object.assign(new Kind(secrets.scrub(messageOf(error))), { stack: secrets.scrub(error.stack ?? '') });
  return isString(codeOf(error)) ? Object.assign(copy, { code: secrets.scrub(String(codeOf(error))) }) : copy;
}
