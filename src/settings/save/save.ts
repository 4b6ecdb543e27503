import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Host } from '../../base/context';
import { extensionOf } from '../../base/extensions';
import { LiftoffError } from '../../base/liftoff-error';
import { onDemand } from '../../base/node/on-demand';
import { isInside } from '../../base/node/platform';
import { userConfigFolders } from '../../base/node/standard-folders';
import { shortName } from '../../base/short-name';
import type { Extensions } from '../../base/types/options';
import { isPlainObject, isString, messageOf } from '../../base/values';
import { isManifest } from '../../config/package-key';
import { decode, encode, type Decoded } from '../../data/encoding';
import type { Format } from '../../data/formats/format';
import { FORMATS, WRITABLE_FORMATS } from '../../data/formats/table';
import { MAX_BYTES } from '../../data/limits';
import { formatOf, hasDataExtension, parseData, parseFavouringYaml } from '../../data/read';
import { readDecoded, withUnixLineEnds } from '../../data/text';
import { expandHome } from '../../discover/folders';
import { formatOfExports, isData, parserFor } from '../../load/data-kind';
import { declaredSettings } from '../declaring/declaration';
import { hasSecrets } from '../resolution';
import { listChanges, secretsIn, type Change } from './changes';
import { checkUndeclared } from './check';
import { leftoversIn } from './leftovers';
import { replaceFile } from './replace-file';
import { rewrite } from './rewrite';
import { fileOfScope, isScope } from './scope';
import { isSettingsFile } from './settings-file';

const redactModule = onDemand(() => import('../reports/redact'));

// JSONC has no row of its own, since all JSON may have comments.
const WRITABLE = WRITABLE_FORMATS.flatMap(({ name }) => (name === 'JSON' ? [name, 'JSONC'] : name));
const NOT_WRITABLE = `only ${WRITABLE.slice(0, -1).join(', ')} and ${WRITABLE.at(-1)} files can be rewritten. Edit it by hand`;
/** With no key left, `[team/web]` is a YAML list too, and `a = exports.b++` is a script. This line is INI alone. */
const INI_MARK = '; This file is INI.\n';
const NEW_FILE: Decoded = { text: '', encoding: 'UTF-8', hasByteOrderMark: false };

export function save(host: Host, target: unknown, changes: unknown): void {
  const { tool } = host;
  const isPath = isString(target) && target !== '';
  if (!(isPath || isScope(target)) || !isPlainObject(changes)) {
    throw new LiftoffError(
      'LIFTOFF_INVALID_ARGUMENT',
      `save() takes the path of a file, or { scope: 'user' | 'project' }, and an object of changes.`,
    );
  }
  const file = isScope(target) ? fileOfScope(tool, target) : path.resolve(expandHome(target));
  const settings = tool.settings ? declaredSettings(tool) : [];
  try {
    if (!hasWritableName(file, tool.extensions)) throw new Error(NOT_WRITABLE);
    const above = tool.settings && isManifest(file) ? [shortName(tool)] : [];
    const isSettings = tool.settings !== undefined && (!isPath || isSettingsFile(tool, settings, file, changes));
    const list = listChanges(changes, settings, file, isSettings).map((change) => ({
      ...change,
      keys: [...above, ...change.keys],
    }));
    const isPrivate = list.some(({ setting }) => setting?.secret);
    const undeclared = list.filter(({ setting, value }) => tool.settings && !setting && value !== undefined);
    const warnings = undeclared.flatMap((change) => checkUndeclared(host, settings, file, change, isSettings) ?? []);
    // The XDG rules want the user's config folders to be private.
    const isUsers = isScope(target)
      ? target.scope === 'user'
      : userConfigFolders().some((each) => isInside(file, each));
    fs.mkdirSync(path.dirname(file), { recursive: true, mode: isUsers ? 0o700 : 0o777 });
    replaceFile(file, isPrivate, () => changedBytes(file, list));
    if (isSettings && fs.existsSync(file)) warnings.push(...leftoversIn(file, above, tool, settings));
    if (isManifest(file) && list.some(({ setting, value }) => setting?.secret && value != null)) {
      const message = `${file} now holds a secret, and is usually committed and published. Use a variable instead.`;
      warnings.push(new LiftoffError('LIFTOFF_SAVE', message, { path: file }));
    }
    for (const warning of warnings) host.report('warning', warning);
  } catch (cause) {
    const error =
      cause instanceof LiftoffError
        ? cause
        : new LiftoffError('LIFTOFF_SAVE', `Cannot save ${file}: ${messageOf(cause)}.`, { path: file, cause });
    throw hasSecrets(tool) ? redactModule().redact(tool, error, undefined, secretsIn(changes, settings)) : error;
  }
}

/** `.hackerrc.production` has a profile where others have an extension. */
function hasWritableName(file: string, extensions: Extensions): boolean {
  const extension = extensionOf(file);
  const isSibling =
    /(?:rc|^config)$/.test(path.basename(file, path.extname(file))) &&
    isData({ path: file, extensions, isDataByDefault: true });
  if (parserFor(file, extensions)) return false;
  return !extension || hasDataExtension(file) || isSibling;
}

function changedBytes(file: string, changes: readonly Change[]): Buffer | undefined {
  const original = fs.existsSync(file) ? readDecoded(file) : NEW_FILE;
  const before = withUnixLineEnds(original.text);
  const format = formatOf(file, before);
  const isOtherKind = looksLikeCode(before, file) || path.basename(file) === '.env';
  if (!format.editor || isOtherKind) throw new Error(NOT_WRITABLE);
  const rewritten = rewrite(before, file, format, changes);
  if (rewritten === before) return undefined;
  const needsMark = format === FORMATS.ini && !isRecognisedAs(format, rewritten, file);
  const after = needsMark ? INI_MARK + rewritten : rewritten;

  if (!isRecognisedAs(format, after, file)) {
    throw new Error(`it would no longer be recognised as ${format.name}. Add ${format.extensions[0]} to its name`);
  }
  const mixed = withLineEndsOf(original.text, after);
  // Side by side, a lone CR and an empty line's LF would be read as one line end.
  const text = withUnixLineEnds(mixed) === after ? mixed : after;
  const bytes = encode({ ...original, text });
  if (bytes.length > MAX_BYTES) throw new Error('it would be over the limit of 16 MB');
  if (decode(bytes, file).text === text) return bytes;
  throw new Error(`a new value has characters that ${original.encoding} lacks. Save the file as UTF-8 first`);
}

function looksLikeCode(text: string, file: string): boolean {
  return !hasDataExtension(file) && formatOfExports(text) !== undefined;
}

/** A file with no known extension is judged by its text, and `searchConfig` leans further towards YAML than a launch. */
function isRecognisedAs(format: Format, text: string, file: string): boolean {
  const meant = parseData(text, file, format);
  const readings = [parseData(text, file), parseFavouringYaml(text, file) ?? {}];
  return readings.every((value) => isDeepStrictEqual(value, meant)) && !looksLikeCode(text, file);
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
