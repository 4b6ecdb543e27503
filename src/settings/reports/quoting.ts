// Which lines of a file a message may quote. A broken or mistyped line may hold a secret that was never read.
import { lastWord, type Secrets } from './secrets';

/** Only a line that plainly holds one other setting, and lies under no secret. Lines count from 1. */
export function mayQuote(secrets: Secrets, text: string, lineNumber: number): boolean {
  if (secrets.settings.length === 0) return true;
  const lines = text.split('\n', lineNumber);
  const line = lines.at(-1) ?? '';
  const name = /^\s*(?:export\s+)?["']?([\w.-]+)["']?\s*[:=][^:=#]*$/.exec(line)?.[1];
  if (!name || touchesSecret(secrets, lines)) return false;
  // A mistyped secret's key can open a block, and the keys inside a secret object can have any name.
  if (secrets.settings.some(({ type }) => !type || type === 'object')) return false;
  return secrets.declared.some(({ key, variables }) => variables.includes(name) || lastWord(name) === lastWord(key));
}

/** In a script, a secret would be in quotes, a long number or a comment. */
export function mayQuoteCode(secrets: Secrets, text: string, lineNumber: number): boolean {
  const lines = text.split('\n', lineNumber);
  const line = lines.at(-1) ?? '';
  return !/["'`/#]|\d{3}/.test(line) && !secrets.occursIn(line) && !touchesSecret(secrets, lines);
}

/** In YAML and INI, a piece of a secret can be read as a key: after a comma in braces, or on a line of its own. */
export function mayNameKey(secrets: Secrets, text: string, lineNumber: number): boolean {
  const lines = text.split('\n', lineNumber);
  const line = lines.at(-1) ?? '';
  const isEntry = /^\s*\[|^[^:=]+(?::(?:\s|$)|=\s*[^\s=])/.test(line);
  return isEntry && !touchesSecret(secrets, lines);
}

/** Whether the last of the lines names a secret, or lies in a block, a section or a quotation that one opened. */
function touchesSecret(secrets: Secrets, lines: readonly string[]): boolean {
  const last = lines.at(-1) ?? '';
  if (secrets.isNamedIn(last)) return true;
  let indent = last.search(/\S/);
  let isInSection = true;
  for (const line of lines.slice(0, -1).reverse()) {
    const own = line.search(/\S/);
    const isHeader = line.startsWith('[');
    const encloses = (own !== -1 && own < indent) || (isHeader && isInSection);
    if (secrets.isNamedIn(line) && (encloses || opensQuote(line))) return true;
    if (own !== -1) indent = Math.min(indent, own);
    isInSection &&= !isHeader;
  }
  return false;
}

function opensQuote(line: string): boolean {
  return ['"', "'", '`'].some((quote) => line.split(quote).length % 2 === 0);
}
