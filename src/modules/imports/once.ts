import { onDemand } from '../../base/node/on-demand';
import { needsImport } from '../../base/node/require';
import { codeOf } from '../../base/values';
import type { Load } from '../graph/table';

const nativeModule = onDemand(() => import('../native/probe'));

/** Of an ES module that has failed before, `require` may say only that it is in the wrong state. */
const WRONG_STATE: readonly unknown[] = ['ERR_INTERNAL_ASSERTION', 'ERR_REQUIRE_ESM_RACE_CONDITION'];

/** Requires a file for an import or a load, unless it has thrown already. */
export function requireOnce<T>(load: Load, requireIt: () => T): T {
  if (load.failure) throw load.failure.error;
  try {
    return requireIt();
  } catch (thrown) {
    if (needsImport(thrown)) throw thrown;
    const isMasked = WRONG_STATE.includes(codeOf(thrown));
    load.failure = { error: load.linkError ?? (isMasked ? nativeModule().errorOf(load) : undefined) ?? thrown };
    throw load.failure.error;
  }
}
