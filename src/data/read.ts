import { DATA_FORMATS, extensionOf, type Format } from '../base/built-in';
import { onDemand } from '../base/node/on-demand';
import type { ParseLoader } from '../base/types/options';
import { codeOf } from '../base/values';
import { parsePlainYaml } from './formats/plain-yaml';
import { checkMemory } from './size';
import { checkBrackets, checkTree } from './nesting';
import { syntaxError, positionAt } from './position';
import { readDecoded, readText } from './text';

const json5Module = onDemand<typeof import('./formats/json5')>(() => require('./formats/json5'));
const yamlModule = onDemand<typeof import('./formats/yaml')>(() => require('./formats/yaml'));
const tomlModule = onDemand<typeof import('./formats/toml')>(() => require('./formats/toml'));
const iniModule = onDemand<typeof import('./formats/ini')>(() => require('./formats/ini'));
const jsoncModule = onDemand<typeof import('./formats/jsonc')>(() => require('./formats/jsonc'));

const PARSERS: Record<Format, (text: string, file: string) => unknown> = {
  json: parseJson,
  json5: (text, file) => json5Module().parseJson5(text, file),
  yaml: (text, file) => parsePlainYaml(text) ?? yamlModule().parseYaml(text, file),
  toml: (text, file) => tomlModule().parseToml(text, file),
  ini: (text, file) => iniModule().parseIni(text, file),
};

export function readData(file: string, parser?: ParseLoader): unknown {
  const text = readText(file);
  const extension = parser || extensionOf(file) in DATA_FORMATS ? undefined : scriptExtensionFor(text);
  if (extension) {
    throw new Error(
      `It looks like JavaScript, but its name does not say so, and so it is not run. Add ${extension} to its name.`,
    );
  }
  return parser ? parser.parse(text, file) : parseData(text, file);
}

export function readSource(file: string): { text: string; format: Format } {
  const text = readText(file);
  return { text, format: formatOf(file, text) };
}

/** A file that holds one value. The line end that an editor or `echo` adds is not part of it. */
export function readValue(file: string): string {
  return readDecoded(file).text.replace(/\r?\n$/, '');
}

export function parseData(text: string, file: string, format = formatOf(file, text)): unknown {
  if (text.trim() === '') return {};
  checkMemory(text, file, format);
  const value = checkTree(PARSERS[format](text, file), text, file);
  // YAML reads any stray words as one string.
  if (format === 'yaml' && typeof value === 'string' && !(extensionOf(file) in DATA_FORMATS)) {
    const at = positionAt(text, text.search(/^[ \t]*[^\s#]/m));
    throw syntaxError(file, text, at, 'this is not JSON, YAML or INI; write "key: value" or "key = value"');
  }
  return value === undefined ? {} : value;
}

/** By the extension; for a file without a known one, by its first line that is not a comment. */
export function formatOf(file: string, text: string): Format {
  const byExtension = DATA_FORMATS[extensionOf(file)];
  if (byExtension) return byExtension;
  const line = /^[ \t]*([^\s#].*)/m.exec(text)?.[1] ?? '';
  if (/^(?:;|\[[^\]"{,]+\]\s*(?:[;#]|$)|[^\s:={"/][^:=]*=)/.test(line)) return 'ini';
  if (!/^(?:[{[]|\/[/*])/.test(line)) return 'yaml';
  // Brackets may be YAML's flow style. YAML would take JSON's comments for text.
  if (/(?:^|\s)\/[/*]/.test(text) || parsesAs('json', text, file)) return 'json';
  return parsesAs('yaml', text, file) || /^\s*\{\s*[\w$]/m.test(text) ? 'yaml' : 'json';
}

function parsesAs(format: Format, text: string, file: string): boolean {
  try {
    parseData(text, file, format);
    return true;
  } catch (error) {
    if (codeOf(error) === 'LIFTOFF_SYNTAX') return false;
    throw error;
  }
}

function scriptExtensionFor(text: string): string | undefined {
  if (/^export (?:default\b(?!\s*[:=])|const \w+ =)/m.test(text)) return '.mjs';
  return looksLikeCommonJs(text) ? '.cjs' : undefined;
}

/** An extensionless file is code to `require`, and liftoff's users could rely on that. */
export function isCommonJs(file: string): boolean {
  return looksLikeCommonJs(readText(file));
}

/** Like `formatOf`, this guesses the language of a file whose name gives none. */
function looksLikeCommonJs(text: string): boolean {
  return /^[ \t]*(?:module\.exports|exports\.\w+)\b[^:\n]*=/m.test(text);
}

function parseJson(text: string, file: string): unknown {
  checkBrackets(text, file);
  try {
    return JSON.parse(text);
  } catch (cause) {
    return jsoncModule().parseJsonWithComments(text, file, cause);
  }
}
