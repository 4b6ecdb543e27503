// The default loader of JavaScript and TypeScript.
import path from 'node:path';
import { isTypeScript } from '../../base/extensions';
import { settled } from '../../base/settled';
import { runAsync, runSync, type Steps } from '../../base/steps';
import { asNodeNamesIt, isModule } from '../../discover/module-kind';
import { realPathOf } from '../../discover/folders';
import { loadAsGuest } from '../../load/guest';
import { dependenciesOf } from '../../load/script';
import { exportsOf } from '../../modules/entries/load';
import { configs } from '../../modules/graph/ownership';
import { fail, hasStarted, rowOf, type Row } from '../../modules/graph/table';

/** The files that an explorer is loading with its caches cleared or off. A loader is told only a path and a text. */
export const uncached = new Set<string>();

export function loadScriptSync(file: string): unknown {
  return runSync(run(path.resolve(file), false));
}

export async function loadScript(file: string): Promise<unknown> {
  return runAsync(run(path.resolve(file), true));
}

/** Gives a function that lists the imports of a file that was just loaded. Data has none, nor has a script that the tool's own loader ran. */
export function dependenciesFinder(file: string): () => string[] {
  const name =
    configs.size > 0 ? [asNodeNamesIt(file), realPathOf(file)].findLast((each) => configs.has(each)) : undefined;
  const row = name === undefined ? undefined : rowOf(name);
  return () => (row ? dependenciesOf(row) : []);
}

function* run(file: string, isAsync: boolean): Steps<unknown> {
  // An unchanged script runs again only where cosmiconfig would run it, since it may add to a preset each time.
  const runsAgain = (row: Row): boolean => !isAsync && hasStarted(row) && !isWrittenAsModule(row.file);
  const asyncAdvice = 'cosmiconfigSync() cannot wait for. The tool must use cosmiconfig().';
  const options = { runsAgain, followsComputedImports: uncached.delete(file), asyncAdvice };
  return yield* loadAsGuest(file, options, function* (row, load) {
    const config = configIn(yield* exportsOf(row, load), row.file, isAsync);
    return isAsync ? yield* settledOrFailed(config, row, file) : config;
  });
}

/** A config whose promise is rejected runs again at the next load, as one that throws does. */
function* settledOrFailed(config: unknown, row: Row, file: string): Steps<unknown> {
  try {
    return yield* settled(config, file, file);
  } catch (error) {
    fail(row);
    throw error;
  }
}

/**
 * What CommonJS exports is the config as it is, even with `__esModule`, or if it is another file's namespace. An ES
 * module may have been made CommonJS by tsx or Babel, so the file itself decides.
 */
function configIn(exported: unknown, file: string, isAsync: boolean): unknown {
  const module = Object(exported) as Record<string | symbol, unknown>;
  const isMarked = module[Symbol.toStringTag] === 'Module' || Boolean(module.__esModule);
  if (!isMarked || !isWrittenAsModule(file)) return exported;
  // For want of a default export, cosmiconfig's sync explorer gives the named ones.
  return isAsync || 'default' in module ? module.default : { ...module };
}

function isWrittenAsModule(file: string): boolean {
  return isTypeScript(file) || isModule(file);
}
