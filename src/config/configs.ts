import fs from 'node:fs';
import path from 'node:path';
import type { Context } from '../base/context';
import { extensionOf } from '../base/extensions';
import { LiftoffError } from '../base/liftoff-error';
import { onDemand } from '../base/node/on-demand';
import { show } from '../base/show';
import type { Steps } from '../base/steps';
import type { Config } from '../base/types/options';
import { isString, isStringList, toList } from '../base/values';
import type { FoundFile } from '../discover/config-files';
import { isFile } from '../discover/folders';
import { loadError } from '../load/errors/load-error';
import { readFile } from '../load/read-file';
import { documentReader, flatten, type ReadDocument } from './documents';

const dataKindModule = onDemand<typeof import('../load/data-kind')>(() => require('../load/data-kind'));

export interface Configs {
  paths: (string | null)[];
  values: Config[];
  /** What the first config that has such a key asks for. */
  preload: string[];
  configPath: string | undefined;
}

export function* loadConfigFiles(
  context: Context,
  files: readonly (FoundFile | undefined)[],
  cwd: string,
): Steps<Configs> {
  return yield* mergeConfigs(
    context,
    files,
    documentReader(context, (file) => readFile(context, file, cwd)),
  );
}

export function* mergeConfigs(
  context: Context,
  files: readonly (FoundFile | undefined)[],
  readDocument: ReadDocument,
): Steps<Configs> {
  const values: Config[] = [];
  for (const file of files) values.push(file ? flatten(yield* readDocument(file)) : {});
  const allOf = (key: string): unknown[] =>
    values.filter((config) => Object.hasOwn(config, key)).map((config) => config[key]);
  return {
    paths: files.map((file) => file?.path ?? null),
    values,
    preload: allOf('preload').filter(Boolean).map(toList).find(isStringList) ?? [],
    configPath: allOf(context.tool.configName).find(isString),
  };
}

export function* loadOneFile(context: Context, file: unknown): Steps<unknown> {
  if (!isString(file)) {
    const message = `The path to load must be a string, but is ${show(file)}.`;
    throw new LiftoffError('LIFTOFF_INVALID_ARGUMENT', message);
  }
  const { extensions } = context.tool;
  const absolute = path.resolve(file);
  // `require` would run a file such as .hackerrc.production, and give nothing. One that exports something is code.
  const isUnknown = !dataKindModule().BUILT_IN_EXTENSIONS.includes(extensionOf(absolute));
  const isDataByDefault = isUnknown && isFile(absolute) && !mentionsExports(absolute);
  return yield* readFile(context, { path: absolute, extensions, isDataByDefault }, path.dirname(absolute));
}

function mentionsExports(file: string): boolean {
  try {
    return fs.readFileSync(file).includes('export');
  } catch (cause) {
    throw loadError(file, cause);
  }
}
