import { entryFor, extensionOf, isPlainJavaScript, toTable, TYPESCRIPT_EXTENSIONS } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import { handlers, hasForeignHandler } from '../base/node/require';
import type { Extensions, Loader, ParseLoader, TransformLoader } from '../base/types/options';
import { isString } from '../base/values';
import { DATA_EXTENSIONS } from '../data/formats/table';
import { hasDataExtension, readData } from '../data/read';
import { readText } from '../data/text';
import type { FoundFile } from '../discover/config-files';
import { statOf } from '../discover/folders';

const exportsModule = onDemand(() => import('../typescript/compiler/find-exports'));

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

export function readDataFile({ path: file, extensions, parseData }: FoundFile): unknown {
  const parser = parserFor(file, extensions);
  const format = parser || hasDataExtension(file) ? undefined : formatOfExports(readText(file));
  if (!format) return readData(file, parser ?? (parseData && { parse: parseData }));
  const extension = format === 'module' ? '.mjs' : '.cjs';
  throw new Error(
    `It looks like JavaScript, but its name does not say so, and so it is not run. Add ${extension} to its name.`,
  );
}

/** The format in which a text exports something, if it is a script that does. */
export function formatOfExports(text: string, isTypeScript = false): 'module' | 'commonjs' | undefined {
  // No export can be written without this word, so most files are spared the parser.
  return text.includes('export') ? exportsModule().formatOfExports(text, isTypeScript) : undefined;
}

/** Whether a file is parsed here, as opposed to being run by `require`. Ask once its loaders are registered. */
export function isData({ path: file, extensions, isDataByDefault }: FoundFile): boolean {
  if (isPlainJavaScript(file, extensions)) return false;
  const extension = extensionOf(file);
  const isParsed = parserFor(file, extensions) !== undefined;
  const isUnknown = !isParsed && !DATA_EXTENSIONS.includes(extension);
  if (isUnknown && (isDataByDefault ? isCodeByName(file, extensions) : extension !== '')) return false;
  if (statOf(file)?.isDirectory()) return false;
  // A file with no extension is code to `require`, and liftoff's users could rely on that.
  if (isUnknown) return isDataByDefault || formatOfExports(readText(file)) !== 'commonjs';
  return isParsed || extension === '.json' || !hasForeignHandler(extension);
}

export function isCodeByName(file: string, table: Extensions): boolean {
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
