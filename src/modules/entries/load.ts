// The entry for a load: `load`, `configFiles`, settings, and the explorers.
import { onDemand } from '../../base/node/on-demand';
import { needsImport, nodeRequire } from '../../base/node/require';
import { forgetLookups } from '../../base/remembered';
import { fork, type Steps } from '../../base/steps';
import { realPathOf } from '../../discover/folders';
import { mayLoadOthers } from '../../discover/stands-alone';
import { asLoad, type Load, type LoadOptions } from '../graph/loads';
import { configs } from '../graph/ownership';
import { forget, giveRules, isCurrent, rowOf, type Row, type Rules } from '../graph/table';
import { requireOnce } from '../imports/once';
import { checked } from '../imports/record';
import { followRequire } from '../imports/require-hook';
import { passOverOwnSaves } from '../refresh/version';
import { runtime } from '../runtimes/runtime';

const waitingModule = onDemand(() => import('./load-waiting'));
const changesModule = onDemand(() => import('../refresh/changes'));
const failureModule = onDemand(() => import('../refresh/failure'));
const installModule = onDemand(() => import('./install'));

const EXTRA_FRAMES = 500;

export interface ScriptOptions extends LoadOptions {
  rules?: Rules;
  /** Whether the config itself runs again though nothing has changed. What it imports does not. */
  runsAgain?: (row: Row) => boolean;
}

/** Checks a script and what it has led to, and gives `use` the version that is to run. */
export function loadScript<T>(
  given: string,
  options: ScriptOptions,
  use?: (row: Row, load: Load) => Steps<T>,
): Steps<T | undefined> {
  const isFresh = options.reruns !== 'failed';
  followRequire();
  if (isFresh) changesModule().forgetResolutions();
  else forgetLookups();
  const file = nameOf(given, isFresh);
  configs.add(file);
  return asLoad(file, options, function* (load) {
    const row = enter(file, options);
    load.followsComputedImports ||= row.isStaleInNode;
    try {
      return use && (yield* use(row, load));
    } catch (error) {
      if (load.isAsync) failureModule().doubtDynamicImports(row);
      throw error;
    } finally {
      passOverOwnSaves(load);
    }
  });
}

/** Node remembers where a link led, and it may lead elsewhere by now. */
function nameOf(given: string, isFresh: boolean): string {
  const named = nodeRequire.resolve(given);
  const real = isFresh ? realPathOf(given) : named;
  return real === named || realPathOf(named) === real ? named : nodeRequire.resolve(real);
}

function enter(file: string, { rules = 'node', runsAgain }: ScriptOptions): Row {
  giveRules(rowOf(file), rules);
  const row = checked(rowOf(file));
  return runsAgain?.(row) ? checked(forget(row, true)) : row;
}

/** Runs a script, and gives what `require` would, or its namespace if it had to wait. */
export function* exportsOf(row: Row, load: Load): Steps<unknown> {
  const mayMeetOldFiles = row.isStaleInNode || (load.reruns !== 'failed' && mayLoadOthers(row.version?.text));
  if (runtime.runsCompiledCode && mayMeetOldFiles) installModule().hookJavaScript();
  if (!load.isAsync) return requireNow(row);
  // Nothing runs in the caller's tick, so loads that are started together have all begun before a file can fail.
  const linked: Promise<unknown> = waitingModule().linkFor(row) ?? Promise.resolve();
  // Another load may begin a link meanwhile, or may find that the file has been saved again.
  for (let linking: typeof linked | undefined = linked; linking; linking = waitingModule().linksUnderWay()) {
    yield* fork(
      () => undefined,
      () => linking,
    );
    if (!isCurrent(row)) return yield* exportsOf(checked(rowOf(row.file)), load);
  }
  if (!waitingModule().mustImport(row)) return requireScript(row);
  return yield* fork(
    () => undefined,
    () => waitingModule().importScript(row),
    true,
  );
}

function requireNow(row: Row): unknown {
  try {
    if (!runtime.runsCompiledCode) waitingModule().assertCanRequire(row);
    return requireScript(row);
  } catch (error) {
    throw needsImport(error) ? waitingModule().explainRefusal(row, error) : error;
  }
}

/** Node's own functions fill the ten frames of a stack, and would leave out the user's `require` that failed. */
function requireScript(row: Row): unknown {
  const limit = Error.stackTraceLimit;
  // This fails, harmlessly, under --frozen-intrinsics.
  Reflect.set(Error, 'stackTraceLimit', limit + EXTRA_FRAMES);
  try {
    return requireOnce(row, () => runtime.require(row.file));
  } finally {
    if (Error.stackTraceLimit === limit + EXTRA_FRAMES) Error.stackTraceLimit = limit;
  }
}
