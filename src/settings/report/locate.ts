import * as lazy from '../../lazy';
import { DATA_FORMATS, extensionOf } from '../../load/built-in';
import { lineAt, positionAt, type Position } from '../../load/position';
import type { Site } from '../layers/layer';

export interface Location extends Position {
  source: string;
}

/** Gives the offsets of the key and of the value that some keys lead to. */
export type Finder = (keys: readonly string[]) => { key: number; value: number } | undefined;

/** Returns a function that finds the line of a site in its file. Each file is parsed for this only once. */
export function locator(): (site: Site, file: string, part: 'key' | 'value') => Location | undefined {
  const files = new Map<string, { text: string; find: Finder }>();
  return ({ origin, keys = [] }, file, part) => {
    const { text, find } = files.get(file) ?? open(file, origin.variable !== undefined);
    files.set(file, { text, find });
    const path = origin.variable ? [origin.variable] : keys;
    // An alias or a merge key hides the rest of the way, so the nearest key that is written out has to do.
    for (let length = path.length; length > 0; length--) {
      const offset = find(path.slice(0, length))?.[part];
      if (offset === undefined) continue;
      const at = positionAt(text, offset);
      return { ...at, source: lineAt(text, at.line) };
    }
    return undefined;
  };
}

function open(file: string, isDotenv: boolean): { text: string; find: Finder } {
  const { text, format } = lazy.data().readSource(file);
  const isKnown = !isDotenv && (extensionOf(file) === '' || extensionOf(file) in DATA_FORMATS);
  if (isKnown && format === 'json') return { text, find: lazy.editJson().finder(text) };
  if (isKnown && format === 'yaml') return { text, find: lazy.editYaml().finder(text) };
  if (isKnown && format === 'ini') return { text, find: lazy.editIni().finder(text) };
  return { text, find: finderByLooks(text, isDotenv) };
}

/** For code, and formats whose parser keeps no positions: the place whose enclosing names are these keys. */
function finderByLooks(text: string, isDotenv: boolean): Finder {
  const found = new Map<string, { key: number; value: number }>();
  const tokens =
    /(?:#|\/\/).*|\/\*[^]*?\*\/|^[ \t]*\[([\w$."' -]+)\][ \t]*(?=#|$)|(?<![\w$.-])([\w$.-]+|"[^"\n]*"|'[^'\n]*')[ \t]*[:=](?![=>])[ \t]*|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|[{}]/gm;
  const open: string[] = [];
  let [section, last, lastEnd] = ['', '', -1];
  for (const match of text.matchAll(tokens)) {
    const [token, header, name] = match;
    if (header) section = header.replace(/["' ]/g, '');
    else if (token === '}' && !isDotenv) open.pop();
    else if (token === '{' && !isDotenv) open.push(text.slice(lastEnd, match.index).trim() === '' ? last : '');
    if (!name) continue;
    // `module.exports = {` and `const config = {` open the config itself.
    const isBinding =
      /^(?:module\.)?exports$/.test(name) ||
      /\b(?:const|let|var) +$/.test(text.slice(Math.max(0, match.index - 8), match.index));
    [last, lastEnd] = [isBinding ? '' : name.replace(/^["']|["']$|^exports\./g, ''), match.index + token.length];
    found.set([section, ...open, last].filter(Boolean).join('.'), { key: match.index, value: lastEnd });
  }
  return (keys) => found.get(keys.join('.'));
}
