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

/** The literal in a text that a parser rounded to one of a value's numbers, if there is one. */
export function roundedLiteral(value: unknown, text: string): string | undefined {
  const sizes = new Set(leavesOf(value).map((leaf) => typeof leaf === 'number' && Math.abs(leaf)));
  return text
    .match(/(?<![\w.])\d\w{15,}(?![\w.])/g)
    ?.find((literal) => isInexact(literal) && sizes.has(Number(literal)));
}
