import { BUILT_IN_EXTENSIONS, DATA_FORMATS, extensionOf, type Format } from '../../base/built-in';
import { onDemand } from '../../base/node/on-demand';
import { readSource } from '../../data/read';
import { lineAt, positionAt, type Position } from '../../data/position';
import type { Site } from '../layers/layer';
import type { Finder } from '../../data/editors/splice';

const keysModule = onDemand<typeof import('../../typescript/compiler/find-keys')>(() =>
  require('../../typescript/compiler/find-keys'),
);
const editJsonModule = onDemand<typeof import('../../data/editors/json')>(() => require('../../data/editors/json'));
const editYamlModule = onDemand<typeof import('../../data/editors/yaml')>(() => require('../../data/editors/yaml'));
const editIniModule = onDemand<typeof import('../../data/editors/ini')>(() => require('../../data/editors/ini'));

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
  const { text, format } = readSource(file);
  return {
    text,
    format,
    find: text.length > MAX_LENGTH ? () => undefined : finderFor(text, format, extensionOf(file), isDotenv),
  };
}

function finderFor(text: string, format: Format, extension: string, isDotenv: boolean): Finder {
  if (isDotenv) return finderByLooks(text, true);
  if (BUILT_IN_EXTENSIONS.includes(extension) && !(extension in DATA_FORMATS)) {
    const keys = keysModule().keysInScript(text, extension);
    return (path) => keys.get(path.join('.'));
  }
  if (format === 'json') return editJsonModule().jsonEditor.finder(text);
  if (format === 'yaml') return editYamlModule().yamlEditor.finder(text);
  return format === 'ini' ? editIniModule().iniEditor.finder(text) : finderByLooks(text, false);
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
