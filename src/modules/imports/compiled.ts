// The compiled form of a row's file.
import { LiftoffError } from '../../base/liftoff-error';
import { isUnreachable } from '../../discover/folders';
import { isModuleByName } from '../../discover/module-kind';
import { compileFile } from '../../typescript/compile-file';
import { tsconfigFaultsFor } from '../../typescript/tsconfig/find';
import type { Compiled, Format } from '../../typescript/types';
import { currentLoad } from '../graph/loads';
import { adopterOf, latestAdopter } from '../graph/ownership';
import { isUnderTypeScript, type Row } from '../graph/table';

/** What each row was last compiled to, in its own format. Looking ahead goes by this, and running a file reads it again. */
export const lastCompiled = new WeakMap<Row, Compiled>();

export function compiledOf(row: Row, forced?: Format): Compiled {
  reportToWatchMode(row.file);
  if (isUnderTypeScript(row)) warnOfTsconfig(row.file);
  const compiled = compileFile(
    row.file,
    forced ?? (isModuleByName(row.file) ? 'module' : 'commonjs'),
    mayMixFormats(row),
  );
  if (!forced) lastCompiled.set(row, compiled);
  return compiled;
}

/** A file's compiled form, or nothing if it has a fault. Whoever runs the file will report that. */
export function compiledIfPossible(row: Row): Compiled | undefined {
  try {
    return compiledOf(row);
  } catch (error) {
    if (error instanceof LiftoffError || isUnreachable(error)) return undefined;
    throw error;
  }
}

export function mayMixFormats({ rules }: Row): boolean {
  return rules === 'forgiving' || rules === 'tsx';
}

/** The warnings that each launcher has heard, since it hears each only once. */
const warnings = new WeakMap<object, Set<string>>();

function warnOfTsconfig(file: string): void {
  for (const fault of tsconfigFaultsFor(file)) {
    const host = currentLoad()?.host ?? adopterOf(file) ?? latestAdopter();
    const said = host && (warnings.get(host.tool) ?? new Set());
    if (!said || said.has(fault.message)) continue;
    warnings.set(host.tool, said.add(fault.message));
    host.report('warning', fault);
  }
}

/**
 * `node --watch` hears of each file from Node's own loaders, by this message. They never see the files that we link.
 * Node does not document it. The test is "node --watch starts again when an imported file changes".
 */
function reportToWatchMode(file: string): void {
  if (process.env.WATCH_REPORT_DEPENDENCIES) process.send?.({ 'watch:require': [file] });
}
