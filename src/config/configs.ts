import hasOwn from 'hasown';
import type { Context } from '../base/context';
import type { Steps } from '../base/steps';
import type { Config } from '../base/types/options';
import { isString, isStringList, toList } from '../base/values';
import type { FoundFile } from '../discover/config-files';
import { readFile } from '../load/read-file';
import { documentReader, flatten, type ReadDocument } from './documents';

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
  const allOf = (key: string): unknown[] => values.filter((config) => hasOwn(config, key)).map((config) => config[key]);
  return {
    paths: files.map((file) => file?.path ?? null),
    values,
    preload: allOf('preload').filter(Boolean).map(toList).find(isStringList) ?? [],
    configPath: allOf(context.tool.configName).find(isString),
  };
}
