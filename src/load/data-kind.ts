import { entryFor, extensionOf, isPlainJavaScript, toTable, TYPESCRIPT_EXTENSIONS } from '../base/extensions';
import { handlers, hasForeignHandler } from '../base/node/require';
import type { Extensions, Loader, ParseLoader, TransformLoader } from '../base/types/options';
import { isString } from '../base/values';
import { DATA_EXTENSIONS } from '../data/formats/table';
import { isCommonJs, readData } from '../data/read';
import type { FoundFile } from '../discover/config-files';
import { statOf } from '../discover/folders';

/** The extensions that load with nothing installed. */
export const BUILT_IN_EXTENSIONS: readonly string[] = [
  '.js',
  '.mjs',
  '.cjs',
  ...TYPESCRIPT_EXTENSIONS,
  ...DATA_EXTENSIONS,
];

export function withBuiltIns(table: Extensions): Extensions {
  return { ...toTable(BUILT_IN_EXTENSIONS), ...table };
}

export function parserFor(file: string, table: Extensions): ParseLoader | undefined {
  return entryFor(file, table)?.loaders.find(isParser);
}

export function readDataFile({ path: file, extensions }: FoundFile): unknown {
  return readData(file, parserFor(file, extensions));
}

/** Whether a file is parsed here, as opposed to being run by `require`. Ask once its loaders are registered. */
export function isData({ path: file, extensions, isDataByDefault }: FoundFile): boolean {
  if (isPlainJavaScript(file, extensions)) return false;
  const extension = extensionOf(file);
  const isParsed = parserFor(file, extensions) !== undefined;
  const isUnknown = !isParsed && !DATA_EXTENSIONS.includes(extension);
  if (isUnknown && (isDataByDefault ? isCodeByName(file, extensions) : extension !== '')) return false;
  if (statOf(file)?.isDirectory()) return false;
  if (isUnknown) return isDataByDefault || !isCommonJs(file);
  return isParsed || extension === '.json' || !hasForeignHandler(extension);
}

function isCodeByName(file: string, table: Extensions): boolean {
  const extension = extensionOf(file);
  if (entryFor(file, table)) return true;
  return (
    extension !== '' &&
    [BUILT_IN_EXTENSIONS, Object.keys(table), Object.keys(handlers)].some((list) => list.includes(extension))
  );
}

export function isParser(loader: Loader): loader is ParseLoader {
  return !isString(loader) && 'parse' in loader;
}

export function isTransform(loader: Loader): loader is TransformLoader {
  return !isString(loader) && 'transform' in loader;
}
