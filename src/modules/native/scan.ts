import { onDemand } from '../../base/node/on-demand';
import { remembered } from '../../base/remembered';
import { readIfReachable } from '../../discover/folders';
import { isModuleByName } from '../../discover/module-kind';
import type { Scan } from './scan-imports';

const lexerModule = onDemand(() => import('./scan-imports'));

/** What a file that we do not compile imports and exports. Most CommonJS lacks the words, and is spared the lexer. */
export const scanOf = remembered((file): Scan => {
  const text = readIfReachable(file);
  const mayHaveAny = text.includes('import') || text.replaceAll('exports', '').includes('export');
  return mayHaveAny ? lexerModule().scan(text, file) : { isModule: false, imports: [], exports: [] };
});

/** A file with neither of these words is spared the lexer, even if it is an ES module. */
export const importsIn = remembered((file): Scan['imports'] => {
  const text = readIfReachable(file);
  return text.includes('import') || text.includes('from') ? scanOf(file).imports : [];
});

/** Whether a file is an ES module by its name or its statements. CommonJS with a syntax error is not. */
export function hasModuleSyntax(file: string): boolean {
  return isModuleByName(file) || scanOf(file).isModule;
}
