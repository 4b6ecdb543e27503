import { parse, printParseErrorCode, visit, type ParseError } from 'jsonc-parser';
import { positionAt, syntaxError } from '../position';

const REASONS: Record<string, string> = {
  InvalidSymbol: 'unexpected text; JSON needs straight double quotes around names and strings',
  PropertyNameExpected: 'a name in double quotes is expected',
  InvalidCharacter: 'a string holds a raw tab or other control character; write it as an escape',
  InvalidEscapeCharacter: 'a backslash in a string must be doubled',
  EndOfFileExpected: 'text follows the end of the value',
};

/** The offset of the first comment or trailing comma, which Node's own `require` refuses. */
export function offsetOfLeniency(text: string): number {
  const errors: ParseError[] = [];
  parse(text, errors, { disallowComments: true });
  return errors[0]?.offset ?? 0;
}

/** JSON with comments and trailing commas. `cause` is why it was not plain JSON. */
export function parseJsonWithComments(text: string, file: string, cause: unknown): unknown {
  const top: unknown[] = [];
  const open: object[] = [top];
  let key = '';
  const add = <T>(value: T): T => {
    const parent = open.at(-1) as object;
    if (Array.isArray(parent)) parent.push(value);
    // Defined and not assigned, so that "__proto__" is a plain key, as it is to JSON.parse.
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
    return value;
  };
  visit(
    text,
    {
      onObjectBegin: () => void open.push(add({})),
      onArrayBegin: () => void open.push(add([])),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (name) => {
        key = name;
      },
      onLiteralValue: (value: unknown) => void add(value),
      onError(code, offset) {
        const name = printParseErrorCode(code);
        const reason = REASONS[name] ?? name.replace(/\B[A-Z]/g, ' $&').toLowerCase();
        throw syntaxError(file, text, positionAt(text, Math.min(offset, text.trimEnd().length)), reason, cause);
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return top[0];
}
