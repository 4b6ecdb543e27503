import { extensionOf, isTypeScript } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import { readText } from '../data/text';
import { preloadTypeScript } from './cache/bytecode';
import { readCache, writeCache } from './cache/entries';
import { isModuleByName } from './lookups';
import { ownership } from './ownership';
import { tsconfigFor } from './tsconfig/find';
import type { Compiled, Format, Input } from './types';

const compilerModule = onDemand<typeof import('./compiler/compile')>(() => require('./compiler/compile'));

/** What has been compiled. There is one for the process, like the compiler itself. */
const compilations = {
  /** By file. A launch asks about a file several times, and the cache on disk may be off. */
  latest: new Map<string, { input: Input; compiled: Compiled }>(),
  /** Files of a CommonJS project that import something with top-level await, and so have to be ES modules. */
  promoted: new Set<string>(),
  /** Set from the loading of the compiler until its bytecode is stored. */
  storeBytecode: undefined as (() => void) | undefined,
};

export function promoteToModule(file: string): void {
  compilations.promoted.add(file);
}

/** A file as our loader runs it. The compiler is loaded only if the file has changed. */
export function compiledOf(file: string): Compiled {
  reportToWatchMode(file);
  ownership.noteLoading(file);
  const format: Format = compilations.promoted.has(file) || isModuleByName(file) ? 'module' : 'commonjs';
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
  const known = compilations.latest.get(file);
  if (known && isSame(known.input, input)) return known.compiled;
  const cached = readCache(file, input);
  const compiled = typeof cached === 'object' ? cached : compileAndStore(file, input, cached === 'stale');
  compilations.latest.set(file, { input, compiled });
  return compiled;
}

function isSame({ text, ...options }: Input, { text: otherText, ...otherOptions }: Input): boolean {
  return text === otherText && JSON.stringify(options) === JSON.stringify(otherOptions);
}

function compileAndStore(file: string, input: Input, wasEdited: boolean): Compiled {
  compilations.storeBytecode ??= preloadTypeScript();
  const compiled = compilerModule().compile(input, file);
  writeCache(file, input, compiled);
  // Storing the bytecode takes time. Where nothing is ever edited, as in CI, it would not be used.
  if (wasEdited) {
    compilations.storeBytecode?.();
    compilations.storeBytecode = undefined;
  }
  return compiled;
}
