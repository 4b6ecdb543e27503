import { DATA_FORMATS, extensionOf } from '../base/built-in';
import { entryFor, isParser } from '../base/extensions';
import { hasForeignHandler } from '../base/node-require';
import { onDemand } from '../base/on-demand';
import type { Extensions, ParseLoader } from '../base/types';
import { statOf } from '../discover/folders';

const dataModule = onDemand<typeof import('./data')>(() => require('./data'));

export function parserFor(file: string, table: Extensions): ParseLoader | undefined {
  return entryFor(file, table)?.loaders.find(isParser);
}

/** Whether a file is parsed here, as opposed to being run by `require`. Ask once its loaders are registered. */
export function isData(file: string, table: Extensions): boolean {
  const extension = extensionOf(file);
  const isParsed = parserFor(file, table) !== undefined;
  if (!isParsed && extension && !(extension in DATA_FORMATS)) return false;
  if (statOf(file)?.isDirectory()) return false;
  if (isParsed || extension === '.json') return true;
  return extension ? !hasForeignHandler(extension) : !dataModule().isCommonJs(file);
}
