import path from 'node:path';
import type { Context } from '../base/context';
import { LiftoffError } from '../base/liftoff-error';
import { onDemand } from '../base/on-demand';
import type { Situation } from '../base/settings-types';
import { settled, type Steps } from '../base/steps';
import { isFunction, isString } from '../base/values';
import { mergeConfigs, type Configs } from '../config/configs';
import { documentReader, type Document, type ReadDocument } from '../config/documents';
import type { FoundFile } from '../discover/config-files';
import { statOf } from '../discover/folders';
import { isTrusted } from '../discover/trust';
import { loadError, readFile } from '../load/read-file';
import { readText } from '../load/text';
import { isManifest, type FileFamily } from './layers/file-layers';
import type { Variables } from './layers/flat-layers';
import { shortName } from './names';
import { findSibling, type Slot } from './places';
import { recall } from './recall';
import { valueAt } from './tree';

const pipeModule = onDemand<typeof import('../load/pipe')>(() => require('../load/pipe'));
const dotenvModule = onDemand<typeof import('../load/formats/dotenv')>(() => require('../load/formats/dotenv'));

export interface SettingsFiles {
  configs: Configs;
  /** Lowest first. */
  families: FileFamily[];
}

export function* loadSettingsFiles(
  context: Context,
  slots: readonly Slot[],
  situation: Situation,
): Steps<SettingsFiles> {
  const readDocument = documentReader(context, (found) => {
    const file = { ...found, isDataByDefault: true };
    return recall(context, file, situation.profiles, (inner) => readSettingsFile(inner, file, situation));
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
  return { configs, families };
}

function* readIf(readDocument: ReadDocument, file: FoundFile | undefined): Steps<Document | undefined> {
  return file && (yield* readDocument(file));
}

function* readSettingsFile(context: Context, file: FoundFile, situation: Situation): Steps<unknown> {
  let value = yield* readFile(context, file, situation.cwd);
  if (isManifest(file.path)) {
    const entry = valueAt(value, [shortName(context.tool)]);
    value = isString(entry) ? { extends: entry } : entry;
  }
  try {
    if (isFunction(value)) value = yield* settled(value(situation), file.path, file.path);
  } catch (cause) {
    throw loadError(file.path, cause);
  }
  if (value == null || (typeof value === 'object' && !Array.isArray(value))) return value;
  const kind = Array.isArray(value) ? 'list' : typeof value;
  const message = `${file.path}: settings must be keys with values, but this is a ${kind}. It is ignored.`;
  context.report('warning', new LiftoffError('LIFTOFF_UNKNOWN_SETTING', message, { path: file.path }));
  return {};
}

/** The variables of the project's `.env`, which stay out of `process.env`. */
export function readDotenv(context: Context, file: string, start: string): Variables {
  const folder = path.dirname(file);
  context.trace.sought.add(file);
  const stats = statOf(file);
  // Python's virtual environments are often folders of this name. Password managers mount it as a pipe.
  const isReadable = stats?.isFile() || stats?.isFIFO();
  if (!isReadable || (folder !== start && !isTrusted(context, folder, file))) return {};
  context.trace.filesRead.add(file);
  try {
    return dotenvModule().parseDotenv(stats?.isFile() ? readText(file) : pipeModule().readPipe(file));
  } catch (cause) {
    throw loadError(file, cause);
  }
}
