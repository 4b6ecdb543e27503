import path from 'node:path';
import type { Extensions, Loader } from './types/options';
import { isPlainObject, isString, toList } from './values';

export interface TableEntry {
  extension: string;
  loaders: Loader[];
}

export function toTable(extensions: string | readonly string[] | Extensions): Extensions {
  if (isPlainObject(extensions)) return extensions;
  const table: Record<string, null> = {};
  for (const extension of toList(extensions).filter(isString)) table[extension] = null;
  return table;
}

/** A table's extensions, and the TypeScript ones that `.ts` implies. */
export function searchedExtensions(table: Extensions): string[] {
  const listed = Object.keys(table);
  return '.ts' in table ? listed.concat(['.mts', '.cts'].filter((each) => !(each in table))) : listed;
}

/** The longest extension of a file that has loaders in the table, so that `.babel.js` comes before `.js`. */
export function entryFor(file: string, table: Extensions): TableEntry | undefined {
  const name = path.basename(file).toLowerCase();
  let longest: string | undefined;
  for (const extension in table) {
    if (!table[extension] || !(extension ? name.endsWith(extension.toLowerCase()) : !path.extname(name))) continue;
    if (longest === undefined || extension.length > longest.length) longest = extension;
  }
  return longest === undefined
    ? undefined
    : { extension: longest, loaders: toList(table[longest] ?? []).filter(Boolean) };
}

/** Whether Node loads the file by itself, and the table asks for nothing more. */
export function isPlainJavaScript(file: string, table: Extensions): boolean {
  const hasEnding = file.endsWith('.js') || file.endsWith('.mjs') || file.endsWith('.cjs');
  return hasEnding && !entryFor(file, table);
}

export const TYPESCRIPT_EXTENSIONS: readonly string[] = ['.ts', '.mts', '.cts', '.tsx'];

export function extensionOf(file: string): string {
  return path.extname(file).toLowerCase();
}

export function isTypeScript(file: string): boolean {
  return TYPESCRIPT_EXTENSIONS.includes(extensionOf(file));
}

export function isJavaScript(file: string): boolean {
  return ['.js', '.mjs', '.cjs'].includes(extensionOf(file));
}
