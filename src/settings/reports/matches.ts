// Finds secrets in a text, whole or cut short, as in "Received 'sk_live_4eC3...'".
import path from 'node:path';
import { exists } from '../../discover/folders';

export interface Match {
  start: number;
  end: number;
  /** Whether it has a whole secret in it. */
  isWhole: boolean;
}

/** A shorter part turns up in ordinary text by chance. */
const MIN_PART = 6;
const [PART, WHOLE] = [1, 2];
/** `inspect` indents the lines of a nested error, so indents are not compared. */
const INDENT = /(?<=\n) +/g;
/** Every URL of a kind starts alike, so a scheme is no part to know a secret by. */
const SCHEME = /^[a-z][a-z\d+.:-]*:\/\//i;

export class Matcher {
  private readonly secrets: string[];
  /** Every shortest part of the secrets, as sorted numbers. A Set of texts slows down as it grows. */
  private readonly parts: Float64Array;

  constructor(readonly given: readonly string[]) {
    const whole = given.map((secret) => secret.replace(INDENT, ''));
    const rests = whole.map((secret) => secret.replace(SCHEME, ''));
    // A driver may print a URL with a password under another scheme.
    this.secrets = [...new Set([...whole, ...rests.filter((rest) => rest.includes('@'))])];
    const all = rests.join('\0');
    this.parts = new Float64Array(all.length).map((_, start) => partAt(all, start)).sort();
  }

  matchesIn(text: string): Match[] {
    const marks = this.marksIn(text.replace(INDENT, ''));
    const matches: Match[] = [];
    let isInIndent = false;
    for (let offset = 0, index = 0; offset < text.length; offset++) {
      isInIndent = text[offset] === ' ' && (isInIndent || text[offset - 1] === '\n');
      if (isInIndent || !marks[index++]) continue;
      if (!marks[index - 2]) matches.push({ start: offset, end: offset, isWhole: false });
      const match = matches.at(-1) as Match;
      match.end = offset + 1;
      match.isWhole ||= marks[index - 1] === WHOLE;
    }
    return matches;
  }

  private marksIn(text: string): Uint8Array {
    const marks = new Uint8Array(text.length);
    for (const secret of this.secrets) {
      for (let at = text.indexOf(secret); at !== -1; at = text.indexOf(secret, at + secret.length)) {
        marks.fill(WHOLE, at, at + secret.length);
      }
      markStartsOfUrl(secret, text, marks);
    }
    for (let start = 0; start + MIN_PART <= text.length; start++) {
      const end = start + MIN_PART;
      if (marks[start] === WHOLE && marks[end - 1] === WHOLE) continue;
      // A run of spaces is no part to know a secret by.
      if (!this.hasPart(partAt(text, start)) || text.slice(start, end).includes('  ')) continue;
      for (let at = start; at < end; at++) marks[at] ||= PART;
    }
    return marks;
  }

  private hasPart(part: number): boolean {
    let low = 0;
    for (let high = this.parts.length; low < high;) {
      const middle = (low + high) >> 1;
      if ((this.parts[middle] as number) < part) low = middle + 1;
      else high = middle;
    }
    return this.parts[low] === part;
  }
}

/** Marks where a text has a secret URL cut short, with its scheme. Another URL that only begins alike is left. */
function markStartsOfUrl(secret: string, text: string, marks: Uint8Array): void {
  const [scheme] = SCHEME.exec(secret) ?? [];
  if (!scheme) return;
  for (let start = text.indexOf(scheme); start !== -1; start = text.indexOf(scheme, start + 1)) {
    let end = start + scheme.length;
    while (end < text.length && text[end] === secret[end - start]) end++;
    const shared = end - start - scheme.length;
    const isCutShort = shared > 0 && !/[\p{L}\d]/u.test(text.charAt(end));
    if (shared >= MIN_PART || isCutShort) for (let at = start; at < end; at++) marks[at] ||= PART;
  }
}

/** The low bytes of some characters, as one number. */
function partAt(text: string, start: number): number {
  let part = 0;
  for (let at = start; at < start + MIN_PART; at++) part = part * 256 + (text.charCodeAt(at) & 255);
  return part;
}

/** A letter that is no part of the word after it: that of an escape, a colour code or a flag such as `-p`. */
const ENDS_NO_WORD = /(?:\\[a-z]|%[\dA-F]{2}|\[[\d;]*m|\s-[a-zA-Z])$/;
const MAX_LEAD = 40;

/**
 * Whether a match is surely there by chance. To hide one would tell everyone what the secret is, as `la[secret].json`
 * does. In our own sentences, what comes from the user is in quotes, in a path, or alone after a colon.
 */
export function isByChance(text: string, match: Match, isOwnText: boolean): boolean {
  const { start, end, isWhole } = match;
  const found = text.slice(start, end);
  const [before, after] = [text[start - 1] ?? ' ', text[end] ?? ' '];
  if (isOwnText && !isWhole && found.length < 2 * MIN_PART) return true;
  const isOrdinary = found.length < MIN_PART || /^[A-Z]?[a-z]{1,10}$/.test(found);
  if (!isOrdinary) return isOwnText && isInRealPath(text, match);
  const lead = text.slice(Math.max(0, start - MAX_LEAD), start);
  const goesOn = (pair: string): boolean => /^(?:\p{L}{2}|\d{2})$/u.test(pair);
  if ((goesOn(before + found.charAt(0)) && !ENDS_NO_WORD.test(lead)) || goesOn(found.slice(-1) + after)) return true;
  if (isInRealPath(text, match)) return true;
  const isFromUser = /(?:["'.]|[/\\][^\s:]*)$/.test(lead) || (lead.endsWith(': ') && after === '\n');
  return isOwnText ? !isFromUser : !isWhole && before === ' ' && after === ' ';
}

const MAX_PATH = 1024;

function isInRealPath(text: string, { start, end }: Match): boolean {
  const rest = /^[^\s/\\:,"')]*/.exec(text.slice(end, end + MAX_PATH))?.[0].replace(/\.$/, '') ?? '';
  const line = text
    .slice(Math.max(0, start - MAX_PATH), start)
    .split('\n')
    .at(-1) as string;
  // A path may have spaces in it, so each word may be its start.
  const heads = Array.from(line.matchAll(/(?<=^|[\s"'(])\S/g), ({ index }) => line.slice(index));
  return heads.some((head) => path.isAbsolute(head) && exists(head + text.slice(start, end) + rest));
}
