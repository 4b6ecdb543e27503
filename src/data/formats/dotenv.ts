import { parse } from 'dotenv';
import { checkMemory } from '../memory';

// No file that we read has a zero byte, so this line cannot be the user's.
const DIVIDER = '#\0\n';
const COST = { character: 4, marks: { '\n': 170 } };
const MAX_BLANK_RUN = 16;
const LONG_BLANK_RUN = new RegExp(`\\n(?:[^\\S\\n]*\\n){${MAX_BLANK_RUN}}`);

// Node's own parseEnv reads quotes and comments differently from one release to the next.
export function parseDotenv(text: string, file: string): Record<string, string> {
  checkMemory(text, file, COST);
  if (!LONG_BLANK_RUN.test(text)) return parse(text);
  const variables = parse(withDividers(text));
  for (const name of Object.keys(variables)) variables[name] = (variables[name] as string).replaceAll(DIVIDER, '');
  return variables;
}

/** The names that start a line with no `=`, which dotenv passes over without a word. */
export function unreadNames(text: string, variables: Record<string, string>): string[] {
  const namesIn = (lines: string): string[] =>
    Array.from(lines.matchAll(/^[ \t]*(?:export[ \t]+)?(\w+)[ \t]+[^\s=#]/gm), (match) => match[1] as string);
  const names = namesIn(text);
  const inValues = new Set(
    names.length > 0
      ? Object.values(variables)
          .filter((value) => value.includes('\n'))
          .flatMap(namesIn)
      : [],
  );
  return names.filter((name) => !inValues.has(name));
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
