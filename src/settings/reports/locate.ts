import { extensionOf } from '../../base/extensions';
import { onDemand } from '../../base/node/on-demand';
import type { Finder } from '../../data/editors/splice';
import type { Format } from '../../data/formats/format';
import { lineAt, positionAt, type Position } from '../../data/position';
import { hasDataExtension, readSource, type Source } from '../../data/read';
import { BUILT_IN_EXTENSIONS } from '../../load/data-kind';
import type { Site } from '../layers/layer';

const keysModule = onDemand(() => import('../../typescript/compiler/find-keys'));

export interface Location extends Position {
  /** Its line, and the whole file. */
  source: string;
  text: string;
  format: Format;
}

/** The parsers that keep positions take many times the memory of those that read values. */
const MAX_LENGTH = 256 * 1024;

type Opened = Pick<Location, 'text' | 'format'> & { find: Finder };

/** Returns a function that finds the line of a site in its file. Each file is parsed for this only once. */
export function locator(): (site: Site, file: string, part: 'key' | 'value') => Location | undefined {
  const files = new Map<string, Opened>();
  return ({ origin, keys = [] }, file, part) => {
    const opened = files.get(file) ?? open(file, origin.variable !== undefined);
    files.set(file, opened);
    const { text, format, find } = opened;
    const path = origin.variable ? [origin.variable] : keys;
    // An alias or a merge key hides the rest of the way, so the nearest key that is written out has to do.
    for (let length = path.length; length > 0; length--) {
      const offset = find(path.slice(0, length))?.[part];
      if (offset === undefined) continue;
      const at = positionAt(text, offset);
      return { ...at, source: lineAt(text, at.line), text, format };
    }
    return undefined;
  };
}

function open(file: string, isDotenv: boolean): Opened {
  const source = readSource(file);
  if (source.text.length > MAX_LENGTH) return { ...source, find: () => undefined };
  return { ...source, find: isDotenv ? guessingFinder(source.text, true) : finderFor(file, source) };
}

function finderFor(file: string, { text, format }: Source): Finder {
  const isScript = BUILT_IN_EXTENSIONS.includes(extensionOf(file)) && !hasDataExtension(file);
  if (!isScript) return format.editor?.().finder(text) ?? guessingFinder(text, false);
  const keys = keysModule().keysInScript(text, extensionOf(file));
  return (path) => keys.get(path.join('.'));
}

/** For the data formats whose parser keeps no positions: the place whose enclosing names are these keys. */
function guessingFinder(text: string, isDotenv: boolean): Finder {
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
