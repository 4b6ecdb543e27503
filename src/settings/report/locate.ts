import { BUILT_IN_EXTENSIONS, DATA_FORMATS, extensionOf } from '../../base/built-in';
import { onDemand } from '../../base/on-demand';
import { readSource } from '../../load/data';
import { lineAt, positionAt, type Position } from '../../load/position';
import type { Site } from '../layers/layer';
import type { Finder } from '../save/splice';

const keysModule = onDemand<typeof import('../../load/typescript/compiler/find-keys')>(() =>
  require('../../load/typescript/compiler/find-keys'),
);
const editJsonModule = onDemand<typeof import('../save/edit-json')>(() => require('../save/edit-json'));
const editYamlModule = onDemand<typeof import('../save/edit-yaml')>(() => require('../save/edit-yaml'));
const editIniModule = onDemand<typeof import('../save/edit-ini')>(() => require('../save/edit-ini'));

export interface Location extends Position {
  source: string;
}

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
  const { text, format } = readSource(file);
  const isKnown = !isDotenv && (extensionOf(file) === '' || extensionOf(file) in DATA_FORMATS);
  if (isKnown && format === 'json') return { text, find: editJsonModule().finder(text) };
  if (isKnown && format === 'yaml') return { text, find: editYamlModule().finder(text) };
  if (isKnown && format === 'ini') return { text, find: editIniModule().finder(text) };
  if (isDotenv || isKnown) return { text, find: finderByLooks(text, isDotenv) };
  // No parser here knows any other language.
  const keys = BUILT_IN_EXTENSIONS.includes(extensionOf(file))
    ? keysModule().keysInScript(text, extensionOf(file))
    : undefined;
  return { text, find: (path) => keys?.get(path.join('.')) };
}

/** For the data formats whose parser keeps no positions: the place whose enclosing names are these keys. */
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
    last = name.replace(/^["']|["']$/g, '');
    lastEnd = match.index + token.length;
    found.set([section, ...open, last].filter(Boolean).join('.'), { key: match.index, value: lastEnd });
  }
  return (keys) => found.get(keys.join('.'));
}
