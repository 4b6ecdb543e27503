import { parse } from 'dotenv';

// No file that we read has a zero byte, so this line cannot be the user's.
const DIVIDER = '#\0\n';
const MAX_BLANK_RUN = 16;

// Node's own parseEnv reads quotes and comments differently from one release to the next.
export function parseDotenv(text: string): Record<string, string> {
  const entries = Object.entries(parse(withDividers(text)));
  return Object.fromEntries(entries.map(([name, value]) => [name, value.replaceAll(DIVIDER, '')]));
}

/** From each blank line, dotenv scans on to the next that is not. A comment now and then keeps that short. */
function withDividers(text: string): string {
  let blanks = 0;
  const lines = text.split('\n').map((line) => {
    blanks = line.trim() ? 0 : blanks + 1;
    return blanks > 0 && blanks % MAX_BLANK_RUN === 0 ? DIVIDER + line : line;
  });
  return lines.join('\n');
}
