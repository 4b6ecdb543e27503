import { extensionOf, isTypeScript } from '../base/built-in';
import { onDemand } from '../base/node/on-demand';
import { readText } from '../data/text';
import { readCache, writeCache } from './cache/entries';
import { tsconfigFor } from './tsconfig/find';
import { isModuleByName } from './lookups';
import type { Compiled, Format, Input } from './types';

const bytecodeModule = onDemand<typeof import('./cache/bytecode')>(() => require('./cache/bytecode'));
const compilerModule = onDemand<typeof import('./compiler/compile')>(() => require('./compiler/compile'));

/** By file. A launch asks about a file several times, and the cache on disk may be off. */
const latest = new Map<string, { input: Input; compiled: Compiled }>();

/** Files of a CommonJS project that import something with top-level await, and so have to be ES modules. */
const promoted = new Set<string>();

export function promoteToModule(file: string): void {
  promoted.add(file);
}

/** A file as our loader runs it. The compiler is loaded only if the file has changed. */
export function compiledOf(file: string): Compiled {
  reportToWatchMode(file);
  const format: Format = promoted.has(file) || isModuleByName(file) ? 'module' : 'commonjs';
  const language = languageOf(file);
  const semantics = language === 'js' ? undefined : tsconfigFor(file)?.semantics;
  return compiledFrom(file, { text: readText(file), language, format, semantics: semantics ?? {} });
}

/** The same for the text of a JavaScript module that stands for a file. */
export function compiledJavaScript(file: string, text: string): Compiled {
  return compiledFrom(file, { text: text.replaceAll('\r\n', '\n'), language: 'js', format: 'module', semantics: {} });
}

function languageOf(file: string): Input['language'] {
  if (isTypeScript(file)) return extensionOf(file) === '.tsx' ? 'tsx' : 'ts';
  return extensionOf(file) === '.jsx' ? 'jsx' : 'js';
}

/** `node --watch` hears of each file from Node's own loaders, by this message. They never see the files that we link. */
function reportToWatchMode(file: string): void {
  if (process.env.WATCH_REPORT_DEPENDENCIES) process.send?.({ 'watch:require': [file] });
}

function compiledFrom(file: string, input: Input): Compiled {
  const known = latest.get(file);
  if (known && isSame(known.input, input)) return known.compiled;
  const cached = readCache(file, input);
  const compiled = typeof cached === 'object' ? cached : compileAndStore(file, input, cached === 'stale');
  latest.set(file, { input, compiled });
  return compiled;
}

function isSame({ text, ...options }: Input, { text: otherText, ...otherOptions }: Input): boolean {
  return text === otherText && JSON.stringify(options) === JSON.stringify(otherOptions);
}

/** Set from the loading of the compiler until its bytecode is stored. */
let storeBytecode: (() => void) | undefined;

function compileAndStore(file: string, input: Input, wasEdited: boolean): Compiled {
  storeBytecode ??= bytecodeModule().preloadTypeScript();
  const compiled = compilerModule().compile(input, file);
  writeCache(file, input, compiled);
  // Storing the bytecode takes time. Where nothing is ever edited, as in CI, it would not be used.
  if (wasEdited) {
    storeBytecode?.();
    storeBytecode = undefined;
  }
  return compiled;
}
