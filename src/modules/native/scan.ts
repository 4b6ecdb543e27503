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

/** Or is declared to be an ES module. CommonJS with a syntax error is not taken for one. */
export function hasModuleSyntax(file: string): boolean {
  return isModuleByName(file) || scanOf(file).isModule;
}
