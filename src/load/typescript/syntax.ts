import { parse } from 'sucrase/dist/esm/parser';

interface Token {
  text: string;
  start: number;
  end: number;
  isType: boolean;
}

export interface Unsupported {
  offset: number;
  what: string;
}

function tokenize(source: string, isJsx: boolean): Token[] {
  const { tokens } = parse(source, isJsx, true, false);
  return tokens.map(({ start, end, isType }) => ({ text: source.slice(start, end), start, end, isType }));
}

/** sucrase takes every namespace for a type and drops it, and leaves decorators for Node to choke on. */
export function findUnsupported(source: string, isJsx: boolean): Unsupported | undefined {
  if (!/\b(?:namespace|module)\s+[\p{L}_$/]|(?<!['"\w])@[\p{L}_$(]/u.test(source)) return undefined;
  const tokens = tokenize(source, isJsx);
  for (let index = 0; index < tokens.length; index++) {
    const { text, start, isType } = tokens[index] as Token;
    if (text === '@' && /[\p{L}_$(]/u.test(source.charAt(start + 1))) return { offset: start, what: 'a decorator' };
    if (!isType || !['namespace', 'module', 'global'].includes(text)) continue;
    const body = bodyOf(tokens, index);
    if (!body) continue;
    const isAmbient = tokens[index - 1]?.text === 'declare';
    if (!isAmbient && hasValues(source.slice(body.start, body.end), isJsx)) {
      return { offset: start, what: 'a namespace with values in it' };
    }
    index = body.lastToken;
  }
  return undefined;
}

/** The braces that follow `namespace a.b`, if that is what the tokens at `keyword` are. */
function bodyOf(
  tokens: readonly Token[],
  keyword: number,
): { start: number; end: number; lastToken: number } | undefined {
  let open = tokens[keyword]?.text === 'global' ? keyword + 1 : keyword + 2;
  if (open > keyword + 1 && !/^[\p{L}_$'"]/u.test(tokens[keyword + 1]?.text ?? '')) return undefined;
  while (tokens[open]?.text === '.') open += 2;
  if (tokens[open]?.text !== '{') return undefined;
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    const { text, start } = tokens[index] as Token;
    if (text === '{' || text === '${') depth++;
    if (text === '}' && --depth === 0) return { start: (tokens[open] as Token).end, end: start, lastToken: index };
  }
  return undefined;
}

function hasValues(body: string, isJsx: boolean): boolean {
  const isValue = ({ text, isType }: Token): boolean => !isType && !['', ';', 'export'].includes(text);
  return tokenize(body, isJsx).some(isValue) || findUnsupported(body, isJsx) !== undefined;
}

/** Replaces each `import.meta` that is code, and not part of a string or a comment. */
export function replaceImportMeta(source: string, isJsx: boolean, replacement: string): string {
  if (!/\bimport\s*\.\s*meta\b/.test(source)) return source;
  const tokens = tokenize(source, isJsx);
  let result = '';
  let copied = 0;
  for (const [index, token] of tokens.entries()) {
    const meta = tokens[index + 2];
    if (token.text !== 'import' || tokens[index + 1]?.text !== '.' || meta?.text !== 'meta') continue;
    if (tokens[index - 1]?.text === '.') continue;
    result +=
      source.slice(copied, token.start) + replacement + source.slice(token.start, meta.end).replace(/[^\n]/g, '');
    copied = meta.end;
  }
  return result + source.slice(copied);
}
