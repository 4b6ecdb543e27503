// Integers that a number cannot hold.
import { isString } from '../base/values';
import { leavesOf } from './tree';

/** An integer that a number cannot hold, such as a 64-bit ID, which must not come out as its neighbour. */
export function isInexact(literal: string): boolean {
  const digits = /^\s*[+-]?(\d{16,}|0x[\da-f]{14,}|0o[0-7]{18,}|0b[01]{54,})\s*$/i.exec(literal)?.[1];
  if (!digits) return false;
  const size = Number(digits);
  // The second form is how JavaScript prints the number, and so how `save` writes it.
  return !Number.isFinite(size) || ![String(BigInt(size)), String(size)].includes(String(BigInt(digits)));
}

export function hasHugeInteger(value: unknown): boolean {
  return leavesOf(value).some((leaf) => typeof leaf === 'number' && Math.abs(leaf) > Number.MAX_SAFE_INTEGER);
}

/** JSON or JSON5 in which each integer that would be rounded is a string. */
export function withInexactQuoted(json: string): string {
  const tokens = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|\/\/.*|\/\*[^]*?\*\/|[+-]?[\w.]+/g;
  return json.replace(tokens, (token) => (isInexact(token) ? `"${token}"` : token));
}

/** `asTyped` is the same tree as `value`, but has text where a number may have been rounded. */
export function roundedLiteral(value: unknown, asTyped: unknown): string | undefined {
  const leaves = leavesOf(value);
  return leavesOf(asTyped)
    .filter((literal, index): literal is string => isString(literal) && !isString(leaves[index]))
    .find(isInexact)
    ?.replace(/^[+-]/, '');
}
