import { extensionOf, isTypeScript } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import { readText } from '../data/text';
import { preloadLibrary, storeBytecode } from './cache/bytecode';
import { readCache, writeCache } from './cache/entries';
import { tsconfigFor } from './tsconfig/find';
import type { Compiled, Format, Input, Semantics } from './types';

const compilerModule = onDemand(() => import('./compiler/compile'));

/** The last output for each file and format. A launch asks several times, and the cache on disk may be off. */
const latest = new Map<string, { input: Input; compiled: Compiled }>();

/** The compiler is loaded only if the file has changed. */
export function compileFile(file: string, format: Format, mayMixFormats = false): Compiled {
  const language = languageOf(file);
  const semantics = language === 'js' ? { ...(mayMixFormats && { mayMixFormats }) } : tsconfigFor(file)?.semantics;
  return compiledFrom(file, { text: readText(file), language, format, semantics: semantics ?? {} });
}

/** Compiles the text of a JavaScript module that stands for a file. */
export function compileJavaScript(file: string, text: string): Compiled {
  return compiledFrom(file, { text: text.replaceAll('\r\n', '\n'), language: 'js', format: 'module', semantics: {} });
}

function languageOf(file: string): Input['language'] {
  if (isTypeScript(file)) return extensionOf(file) === '.tsx' ? 'tsx' : 'ts';
  return extensionOf(file) === '.jsx' ? 'jsx' : 'js';
}

function compiledFrom(file: string, input: Input): Compiled {
  const known = latest.get(file + input.format);
  if (
    known?.input.text === input.text &&
    known.input.language === input.language &&
    isSame(known.input.semantics, input.semantics)
  )
    return known.compiled;
  const cached = readCache(file, input);
  const compiled = typeof cached === 'object' ? cached : compileAndStore(file, input, cached === 'stale');
  latest.set(file + input.format, { input, compiled });
  return compiled;
}

function isSame(one: Semantics, other: Semantics): boolean {
  return one === other || JSON.stringify(one) === JSON.stringify(other);
}

function compileAndStore(file: string, input: Input, wasEdited: boolean): Compiled {
  preloadLibrary(seemsToHaveEnum(input.text) ? 'typescript' : 'typescript-parser');
  const compiled = compilerModule().compile(input, file);
  writeCache(file, input, compiled);
  // Storing the bytecode takes time. Where nothing is ever edited, as in CI, it would not be used.
  if (wasEdited) storeBytecode();
  return compiled;
}

/** An enum needs the whole compiler, and loading the parser first would be wasted. A wrong guess costs only time. */
function seemsToHaveEnum(text: string): boolean {
  return ['', 'export ', 'const ', 'export const '].some((start) => `\n${text}`.includes(`\n${start}enum `));
}
