// A script config's value, as a launcher takes it.
import type { Context, Script } from '../base/context';
import { onDemand } from '../base/node/on-demand';
import { settled } from '../base/settled';
import type { Steps } from '../base/steps';
import { realPathOf, statOf } from '../discover/folders';
import { exportsOf, loadScript } from '../modules/entries/load';
import type { Load } from '../modules/graph/loads';
import type { Row } from '../modules/graph/table';
import { defaultOf } from './script-value';

const completeModule = onDemand(() => import('../modules/refresh/complete'));
const changesModule = onDemand(() => import('../modules/refresh/changes'));
const footprintModule = onDemand(() => import('../modules/refresh/footprint'));

/** Runs a config module. Its value is its default export if it has one, awaited. */
export function* runModule(context: Context, file: string): Steps<unknown> {
  assertRunnable(file);
  return yield* asScript(context, file, function* (row, load) {
    context.trace.scripts.set(file, scriptOf(row, file));
    return yield* settled(defaultOf(yield* exportsOf(row, load), file), file, file);
  });
}

/** Calls the function that a script exports. What that loads is part of the config too. */
export function callExported(context: Context, file: string, call: () => unknown): Steps<unknown> {
  return asScript(context, file, () => settled(call(), file, file));
}

export function assertRunnable(file: string): void {
  const stats = statOf(file);
  // Node would wait for ever for a pipe's writer.
  if (stats && !stats.isFile() && !stats.isDirectory()) throw new Error(`${file} is not a regular file.`);
}

function* asScript(context: Context, file: string, use: (row: Row, load: Load) => Steps<unknown>): Steps<unknown> {
  const { tool, report, reload, onWait } = context;
  const freshness = reload ? ({ reruns: 'unshared', checked: reload, followsComputedImports: true } as const) : {};
  onWait?.('script');
  try {
    return yield* loadScript(file, { host: { tool, report }, reruns: 'failed', ...freshness }, use);
  } finally {
    onWait?.();
  }
}

/** The project's other files that a config was made from. */
export function dependenciesOf(row: Row): string[] {
  return [
    ...new Set(
      completeModule()
        .filesOf(row)
        .map(({ file }) => file),
    ),
  ].slice(1);
}

function scriptOf(row: Row, given: string): Script {
  const real = realPathOf(given);
  return {
    files: () => dependenciesOf(row),
    footprint: () => footprintModule().footprintOf(row),
    hasChanged: () => realPathOf(given) !== real || changesModule().hasChanged(row),
  };
}
