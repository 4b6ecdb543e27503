// Who runs a file, and why. The router only answers: it writes no row and runs no file.
import { isTypeScript } from '../../base/extensions';
import type { Compiled } from '../../typescript/types';
import { isUnderTypeScript, type Row, type Runner, type Way } from '../graph/table';
import { compiledOf } from '../imports/compiled';
import { MAY_HAVE_SYNC_HOOKS, suitsNeighbour, waitsForSource } from '../neighbours/require-hooks';
import { reasonForNode, runnerSoFar } from './left-to-node';
import { mustWait } from './waiting';

export interface Route {
  runner: Runner;
  why: string;
  /** The compiled code, if the file is ours and has yet to start. */
  compiled?: Compiled;
  /** For a neighbour: whether its hook lies above ours, and has let the file through to us already. */
  isAbove?: true;
}

const OFFERED: Route = { runner: 'neighbour', why: 'its hook compiles the file' };

/**
 * The first rule that fits decides. A loader given to node comes before them all, since Node asks its hooks itself.
 * `cjsModule` is the one that `require` has just made for the file.
 */
export function route(row: Row, way: Way, cjsModule?: NodeJS.Module): Route {
  const runner = runnerSoFar(row, cjsModule);
  if (runner) return { runner, why: 'it has begun there' };
  const why = reasonForNode(row, way);
  const isScript = !isTypeScript(row.file);
  // A hook such as Babel's must get JavaScript that runs again as it did the first time.
  const isPlainRequire = cjsModule !== undefined && isScript && !isUnderTypeScript(row);
  if (why && !(isPlainRequire && row.isStaleInNode)) return { runner: 'node', why };
  if (suitsNeighbour(row, way) && !mustWait(row)) return OFFERED;
  if ((isPlainRequire || !isScript) && waitsForSource(cjsModule, row.file)) return { ...OFFERED, isAbove: true };
  const mayBeHooked = cjsModule !== undefined && !isScript && MAY_HAVE_SYNC_HOOKS;
  return isPlainRequire || (mayBeHooked && !mustWait(row)) ? OFFERED : ownRoute(row);
}

/** Who runs a file that a neighbour was offered, and has left as it is. */
export function routeWithoutNeighbour(row: Row): Route {
  const why = isTypeScript(row.file) ? undefined : reasonForNode(row, 'require');
  return why ? { runner: 'node', why } : ownRoute(row);
}

function ownRoute(row: Row): Route {
  const compiled = compiledOf(row);
  if (compiled.format === 'module') return { runner: 'linker', why: 'it is an ES module', compiled };
  const promoted = mustWait(row) ? compiledOf(row, 'module') : compiled;
  if (promoted.format === 'module') return { runner: 'linker', why: 'it imports top-level await', compiled: promoted };
  return { runner: 'commonjs', why: 'it is CommonJS', compiled };
}
