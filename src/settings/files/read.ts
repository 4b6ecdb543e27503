import type { Context } from '../../base/context';
import { isTypeScript } from '../../base/extensions';
import { LiftoffError } from '../../base/liftoff-error';
import { onDemand } from '../../base/node/on-demand';
import { shortName } from '../../base/short-name';
import type { Steps } from '../../base/steps';
import type { Situation } from '../../base/types/settings';
import { isFunction, isPlainObject, isString } from '../../base/values';
import { mergeConfigs, type Configs } from '../../config/configs';
import { documentReader, type Document, type ReadDocument } from '../../config/documents';
import { isManifest } from '../../config/package-key';
import { readText } from '../../data/text';
import { valueAt } from '../../data/tree';
import type { FoundFile } from '../../discover/config-files';
import { isFile } from '../../discover/folders';
import { formatOfExports, isData } from '../../load/data-kind';
import { blamingGetters, readFile } from '../../load/read-file';
import { lacksDefaultExport } from '../../load/script-value';
import type { Setting } from '../declaring/setting';
import { unwrappedThroughout, wrapped } from './opaque';
import { findSibling, type Slot } from './places';
import { recall } from './recall';

const scriptModule = onDemand(() => import('../../load/script'));
const scriptErrorModule = onDemand(() => import('../../load/errors/script-error'));

/** A settings file and the sibling of each profile. Any of them may be missing. */
export interface FileFamily {
  main: Document | undefined;
  siblings: (Document | undefined)[];
}

export interface SettingsFiles {
  configs: Configs;
  /** Lowest first. */
  families: FileFamily[];
  /** Whether a script exports a function, which is told the profiles. */
  hasFunction: boolean;
}

export function* loadSettingsFiles(
  context: Context,
  settings: readonly Setting[],
  slots: readonly Slot[],
  situation: Situation,
): Steps<SettingsFiles> {
  let hasFunction = false;
  const call = (exported: (situation: Situation) => unknown): unknown => {
    hasFunction = true;
    return exported(situation);
  };
  const readDocument = documentReader(context, function* (found) {
    const file = { ...found, isDataByDefault: true };
    const value = yield* recall(
      context,
      file.path,
      situation.profiles,
      readSettingsFile(context, file, situation.cwd, call),
    );
    return blamingGetters(file.path, () => wrapped(value, settings));
  });
  const files = slots.map(({ file }) => file);
  const configs = yield* mergeConfigs(context, files, readDocument);
  const families: FileFamily[] = [];
  for (const slot of slots.toReversed()) {
    const siblings: FileFamily['siblings'] = [];
    for (const profile of situation.profiles)
      siblings.push(yield* readIf(readDocument, findSibling(context, slot, profile)));
    families.push({ main: yield* readIf(readDocument, slot.file), siblings });
  }
  const hasWrapped = settings.some(({ type }) => type === 'any');
  const values = hasWrapped ? configs.values.map(unwrappedThroughout) : configs.values;
  return { configs: { ...configs, values }, families, hasFunction };
}

function* readIf(readDocument: ReadDocument, file: FoundFile | undefined): Steps<Document | undefined> {
  return file && (yield* readDocument(file));
}

function* readSettingsFile(
  context: Context,
  file: FoundFile,
  cwd: string,
  call: (exported: () => unknown) => unknown,
): Steps<unknown> {
  let value = yield* readFile(context, file, cwd);
  if (isManifest(file.path)) {
    const entry = valueAt(value, [shortName(context.tool)]);
    value = isString(entry) ? { extends: entry } : entry;
  }
  const warn = (problem: string): void =>
    context.report(
      'warning',
      new LiftoffError('LIFTOFF_UNKNOWN_SETTING', `${file.path}: ${problem}`, { path: file.path }),
    );
  const isCalled = isFunction(value);
  try {
    const exported = value;
    if (isFunction(exported)) value = yield* scriptModule().callExported(context, file.path, () => call(exported));
  } catch (cause) {
    scriptErrorModule().noteWhereToMend(context, file.path, cause);
    throw scriptErrorModule().scriptError(file.path, cause);
  }
  if (isCalled && value === undefined) {
    warn('its function returns nothing, so no settings are read. Return them, as in: export default () => ({ … })');
  } else if (!isCalled && isEmpty(value) && exportsNothing(file, value)) {
    warn(
      'it exports nothing, so no settings are read. Write: export default { … }, or in CommonJS: module.exports = { … }',
    );
  }
  if (value == null || (typeof value === 'object' && !Array.isArray(value))) return value;
  const kind = Array.isArray(value) ? 'list' : typeof value;
  warn(`settings must be keys with values, but this is a ${kind}. It is ignored.`);
  return {};
}

function isEmpty(value: unknown): boolean {
  return value === undefined || (isPlainObject(value) && Object.keys(value).length === 0);
}

/** Whether an empty value is that of a script with no export, and not of one that exports `{}`. */
function exportsNothing(file: FoundFile, value: unknown): boolean {
  if (isData(file)) return false;
  if (value === undefined || lacksDefaultExport(value)) return true;
  // Node leaves no sign of whether `module.exports` was assigned.
  return isFile(file.path) && formatOfExports(readText(file.path), isTypeScript(file.path)) === undefined;
}
