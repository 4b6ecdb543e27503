// Each version of a file runs once, and whoever asks for it afterwards gets the same value or the same error.
import { onDemand } from '../../base/node/on-demand';
import { needsImport } from '../../base/node/require';
import { cacheEntryOf, finish, isRunByUs, type Row } from '../graph/table';

const failureModule = onDemand(() => import('../refresh/failure'));

/** Requires a file for an import or a load. A plain `require` would run it again after it has thrown. */
export function requireOnce<T>(row: Row, requireIt: () => T): T {
  if (row.status.state === 'failed' && row.status.thrown) throw row.status.thrown.error;
  return noteOutcome(row, requireIt);
}

/** Our own runners note how a file ends. This does it for the others. */
export function noteOutcome<T>(row: Row, requireIt: () => T): T {
  if (row.status.state === 'done' || cacheEntryOf(row)?.loaded === false) return requireIt();
  try {
    const exported = requireIt();
    if (!isRunByUs(row)) finish(row);
    return exported;
  } catch (thrown) {
    // A refusal comes before any of the file has run.
    throw needsImport(thrown) ? thrown : noteFailure(row, thrown);
  }
}

export function noteFailure(row: Row, thrown: unknown): unknown {
  return failureModule().noteFailure(row, thrown);
}
