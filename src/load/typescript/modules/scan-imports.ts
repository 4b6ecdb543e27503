import fs from 'node:fs';
import { initSync, parse } from 'es-module-lexer';
import { isFile } from '../../../discover/folders';

/** What a JavaScript file imports, if it is an ES module. */
export function specifiersIn(file: string): string[] {
  if (!isFile(file)) return [];
  initSync();
  try {
    const [imports, , , isModule] = parse(fs.readFileSync(file, 'utf8'), file);
    return isModule ? imports.flatMap(({ n: specifier }) => specifier ?? []) : [];
  } catch (error) {
    // The file is not JavaScript that the lexer knows. Node will say what is wrong with it.
    if ('idx' in (error as object)) return [];
    throw error;
  }
}
