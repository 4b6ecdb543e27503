import { BUILT_IN_EXTENSIONS, DATA_FORMATS, extensionOf } from '../base/built-in';
import { entryFor, isPlainJavaScript } from '../base/extensions';
import { isParser } from './loader-kind';
import { handlers, hasForeignHandler } from '../base/node/require';
import type { Extensions, ParseLoader } from '../base/types/options';
import type { FoundFile } from '../discover/config-files';
import { statOf } from '../discover/folders';
import { isCommonJs } from '../data/read';

export function parserFor(file: string, table: Extensions): ParseLoader | undefined {
  return entryFor(file, table)?.loaders.find(isParser);
}

/** Whether a file is parsed here, as opposed to being run by `require`. Ask once its loaders are registered. */
export function isData({ path: file, extensions, isDataByDefault }: FoundFile): boolean {
  if (isPlainJavaScript(file, extensions)) return false;
  const extension = extensionOf(file);
  const isParsed = parserFor(file, extensions) !== undefined;
  const isUnknown = !isParsed && !(extension in DATA_FORMATS);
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
