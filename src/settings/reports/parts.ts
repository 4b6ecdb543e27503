// A message may quote a secret cut short, as "Received 'sk_live_4eC3...'" does.

/** Anything shorter turns up in ordinary text by chance. */
const MIN_LENGTH = 6;

export class Parts {
  private readonly shortest = new Set<string>();

  constructor(texts: readonly string[]) {
    for (const text of texts) {
      for (let start = 0; start + MIN_LENGTH <= text.length; start++) {
        const part = text.slice(start, start + MIN_LENGTH);
        // A line break and an indent are no part to know a secret by.
        if (!part.includes('  ')) this.shortest.add(part);
      }
    }
  }

  /** Replaces each stretch of a text that is made of parts of the secrets. */
  replaceIn(text: string, replacement: string): string {
    let result = '';
    let copied = 0;
    for (let start = 0; start + MIN_LENGTH <= text.length; start++) {
      if (!this.startsAt(text, start)) continue;
      let end = start + MIN_LENGTH;
      while (this.startsAt(text, end + 1 - MIN_LENGTH)) end++;
      if (isPlainWord(text, start, end)) {
        start = end - 1;
        continue;
      }
      result += text.slice(copied, start) + replacement;
      copied = end;
      start = end - 1;
    }
    return result + text.slice(copied);
  }

  private startsAt(text: string, offset: number): boolean {
    return this.shortest.has(text.slice(offset, offset + MIN_LENGTH));
  }
}

/** To hide the word in "password authentication failed" would tell everyone what the password has in it. */
function isPlainWord(text: string, start: number, end: number): boolean {
  const isAlone = (text[start - 1] ?? ' ') === ' ' && (text[end] ?? ' ') === ' ';
  return isAlone && /^[A-Z]?[a-z]+$/.test(text.slice(start, end));
}
