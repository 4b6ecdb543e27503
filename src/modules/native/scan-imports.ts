// The package's other build is WebAssembly, which --jitless takes away, and calls `eval`.
import { parse } from 'es-module-lexer/js';

export interface Scan {
  isModule: boolean;
  imports: { specifier: string | undefined; isStatic: boolean; hasAttributes: boolean; offset: number }[];
  /** The lexer misses some, such as the second of `export const a = 1, b = 2`. */
  exports: string[];
}

const STATIC = -1;
const IMPORT_META = -2;

/** What a JavaScript file imports and exports, at a glance. */
export function scan(text: string, file: string): Scan {
  try {
    const [imports, exports, , isModule] = parse(text, file);
    const requests = imports.filter(({ d: kind }) => kind !== IMPORT_META);
    return {
      isModule,
      imports: requests.map(({ n: specifier, d: kind, s: offset, a: attributesAt }) => ({
        specifier,
        isStatic: kind === STATIC,
        hasAttributes: attributesAt !== -1,
        offset,
      })),
      exports: exports.map(({ n: name }) => name),
    };
  } catch (error) {
    // The file is not JavaScript that the lexer knows. Node will say what is wrong with it.
    if ('idx' in (error as object)) return { isModule: false, imports: [], exports: [] };
    throw error;
  }
}
