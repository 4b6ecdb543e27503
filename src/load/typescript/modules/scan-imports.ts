import fs from 'node:fs';
import { parse } from 'es-module-lexer/js';
import { extensionOf, isTypeScript } from '../../../base/built-in';
import { isFile } from '../../../discover/folders';
import { isInPackages } from '../territory';

type Resolve = (specifier: string, importer: string) => string | undefined;

/** Whether a JavaScript module imports TypeScript, itself or through the project's other modules. */
export function importsTypeScript(start: string, resolve: Resolve): boolean {
  const files = new Set([start]);
  for (const file of files) {
    for (const specifier of specifiersIn(file)) {
      const target = resolve(specifier, file);
      if (target && isTypeScript(target)) return true;
      if (target && ['.js', '.mjs'].includes(extensionOf(target)) && !isInPackages(target)) files.add(target);
    }
  }
  return false;
}

function specifiersIn(file: string): string[] {
  if (!isFile(file)) return [];
  try {
    const [imports, , , isModule] = parse(fs.readFileSync(file, 'utf8'), file);
    return isModule ? imports.flatMap(({ n: specifier }) => specifier ?? []) : [];
  } catch (error) {
    // The file is not JavaScript that the lexer knows. Node will say what is wrong with it.
    if ('idx' in (error as object)) return [];
    throw error;
  }
}
