import { extensionOf, isTypeScript } from '../../base/extensions';
import { LiftoffError } from '../../base/liftoff-error';
import { onDemand } from '../../base/node/on-demand';
import { readText } from '../../data/text';
import { isUnreachable } from '../../discover/folders';
import { preloadLibrary, storeBytecode } from '../../typescript/cache/bytecode';
import { readCache, writeCache } from '../../typescript/cache/entries';
import { isModuleByName } from '../native/lookups';
import { loads, type Load } from '../graph/table';
import { tsconfigFaultsFor, tsconfigFor } from '../../typescript/tsconfig/find';
import type { Compiled, Format, Input, Semantics } from '../../typescript/types';

const compilerModule = onDemand(() => import('../../typescript/compiler/compile'));

/** By file and format. A launch asks about a file several times, and the cache on disk may be off. */
const latest = new Map<string, { input: Input; compiled: Compiled }>();

/** A file as our loader runs it. The compiler is loaded only if the file has changed. */
export function compiledOf(load: Load, format: Format = isModuleByName(load.file) ? 'module' : 'commonjs'): Compiled {
  const { file } = load;
  reportToWatchMode(file);
  if (load.isUnderTypeScript) warnOfTsconfig(load);
  const language = languageOf(file);
  const semantics = language === 'js' ? undefined : tsconfigFor(file)?.semantics;
  return compiledFrom(file, { text: readText(file), language, format, semantics: semantics ?? {} });
}

/** Gives nothing for a file with a fault, which whoever runs the file will report. */
export function compiledIfPossible(load: Load): Compiled | undefined {
  try {
    return compiledOf(load);
  } catch (error) {
    if (error instanceof LiftoffError || isUnreachable(error)) return undefined;
    throw error;
  }
}

/** By launcher, since each hears each warning once. */
const warnings = new WeakMap<object, Set<string>>();

function warnOfTsconfig({ file, config = [...loads.configs.values()].at(-1) }: Load): void {
  if (!config) return;
  for (const fault of tsconfigFaultsFor(file)) {
    const said = warnings.get(config.host.tool) ?? new Set();
    if (said.has(fault.message)) continue;
    warnings.set(config.host.tool, said.add(fault.message));
    config.host.report('warning', fault);
  }
}

/** The same for the text of a JavaScript module that stands for a file. */
export function compiledJavaScript(file: string, text: string): Compiled {
  return compiledFrom(file, { text: text.replaceAll('\r\n', '\n'), language: 'js', format: 'module', semantics: {} });
}

function languageOf(file: string): Input['language'] {
  if (isTypeScript(file)) return extensionOf(file) === '.tsx' ? 'tsx' : 'ts';
  return extensionOf(file) === '.jsx' ? 'jsx' : 'js';
}

/**
 * `node --watch` hears of each file from Node's own loaders, by this message. They never see the files that we link.
 * Node does not document it. The test is "node --watch starts again when an imported file changes".
 */
function reportToWatchMode(file: string): void {
  if (process.env.WATCH_REPORT_DEPENDENCIES) process.send?.({ 'watch:require': [file] });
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
  preloadLibrary('typescript-parser');
  const compiled = compilerModule().compile(input, file);
  writeCache(file, input, compiled);
  // Storing the bytecode takes time. Where nothing is ever edited, as in CI, it would not be used.
  if (wasEdited) storeBytecode();
  return compiled;
}
