import fs from 'node:fs';
import path from 'node:path';
import { DATA_FORMATS, extensionOf } from '../../base/built-in';
import { LiftoffError } from '../../base/liftoff-error';
import { onDemand } from '../../base/on-demand';
import type { Tool } from '../../base/types';
import { isPlainObject, isString, messageOf } from '../../base/values';
import { expandHome } from '../../discover/folders';
import { formatOf, isCommonJs } from '../../load/data';
import { parserFor } from '../../load/data-kind';
import { decode, encode, type Decoded } from '../../load/encoding';
import { MAX_BYTES } from '../../load/limits';
import { readDecoded, withUnixLineEnds } from '../../load/text';
import { declaredSettings } from '../declaration';
import { isManifest } from '../layers/file-layers';
import { shortName } from '../names';
import { listChanges, type Change } from './changes';
import { replaceFile } from './replace-file';
import { rewrite } from './rewrite';

const problemsModule = onDemand<typeof import('../report/problems')>(() => require('../report/problems'));

const NOT_WRITABLE = 'only JSON, JSONC, YAML and INI files can be rewritten. Edit it by hand';
const NEW_FILE: Decoded = { text: '', encoding: 'UTF-8', hasByteOrderMark: false };

export function save(tool: Tool, target: unknown, changes: unknown): void {
  if (!isString(target) || !target || !isPlainObject(changes)) {
    throw new LiftoffError('LIFTOFF_INVALID_ARGUMENT', 'save() takes the path of a file and an object of changes.');
  }
  const file = path.resolve(expandHome(target));
  const settings = tool.settings ? declaredSettings(tool) : [];
  try {
    const extension = extensionOf(file);
    if ((extension && !(extension in DATA_FORMATS)) || parserFor(file, tool.extensions)) throw new Error(NOT_WRITABLE);
    const above = tool.settings && isManifest(file) ? [shortName(tool)] : [];
    const list = listChanges(changes, settings, file).map((change) => ({
      ...change,
      keys: [...above, ...change.keys],
    }));
    const isPrivate = list.some(({ setting }) => setting?.secret);
    replaceFile(file, isPrivate, () => changedBytes(file, list));
  } catch (cause) {
    const error =
      cause instanceof LiftoffError
        ? cause
        : new LiftoffError('LIFTOFF_SAVE', `Cannot save ${file}: ${messageOf(cause)}.`, { path: file, cause });
    throw settings.some(({ secret }) => secret) ? problemsModule().withoutSecrets(error, settings, undefined) : error;
  }
}

function changedBytes(file: string, changes: readonly Change[]): Buffer | undefined {
  const exists = fs.existsSync(file);
  const original = exists ? readDecoded(file) : NEW_FILE;
  const before = withUnixLineEnds(original.text);
  const format = formatOf(file, before);
  const isCode = exists && !extensionOf(file) && isCommonJs(file);
  const isOtherKind = isCode || path.basename(file) === '.env';
  if (format === 'toml' || format === 'json5' || isOtherKind) throw new Error(NOT_WRITABLE);
  const after = changes.reduce((text, change) => rewrite(text, file, format, change), before);
  if (after === before) return undefined;

  const text = withLineEndsOf(original.text, after);
  const bytes = encode({ ...original, text });
  if (bytes.length > MAX_BYTES) throw new Error('it would be over the limit of 16 MB');
  if (decode(bytes, file).text === text) return bytes;
  throw new Error(`a new value has characters that ${original.encoding} lacks. Save the file as UTF-8 first`);
}

/** Each line that was there keeps its own ending, and new lines take that of the first. */
function withLineEndsOf(original: string, text: string): string {
  if (!original.includes('\r')) return text;
  const pieces = original.split(/(\r\n?|\n)/);
  const endings = new Map<string, string[]>();
  for (let index = pieces.length - 3; index >= 0; index -= 2) {
    const line = pieces[index] as string;
    const ends = endings.get(line) ?? [];
    ends.push(pieces[index + 1] as string);
    endings.set(line, ends);
  }
  const lines = text.split('\n');
  return lines
    .map((line, index) => (index === lines.length - 1 ? line : line + (endings.get(line)?.pop() ?? pieces[1])))
    .join('');
}
