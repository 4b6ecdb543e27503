// The ES modules that we link ourselves, and what they import.
import type { Position } from '../../data/position';
import type { Target } from '../resolving/import';
import type { Compiled, Getter, Request } from '../types';
import type { Exports, Namespace } from './namespace';

/** One pass of evaluation. Under `import()` several may be under way. */
export interface Pass {
  /** The modules that it has entered, and whose cycle it has not yet left. */
  stack: EsModule[];
  /** Settles when the pass is over. A pass that cannot wait has none. */
  ended?: Promise<void>;
  /** Whether it has stopped to wait. If not, it is on the call stack. */
  isPaused: boolean;
  waitsFor?: Pass | undefined;
  /** Makes an ES module of a CommonJS file that turned out to need one, if that is what it is. */
  relink?: (foreign: Foreign) => EsModule | undefined;
  /** Whether a module of this pass is in the middle of a top-level await. */
  hasStartedWaiting?: true;
}

/** A module that waits, for its own top-level await or for another's. */
export interface Wait {
  /** Modules that become ready together run in the order in which they began to wait. */
  order: number;
  pendingCount: number;
  importers: EsModule[];
  ended: Promise<void>;
  end(): void;
}

export interface EsModule extends Importer {
  isOurs: true;
  /** The file, and the query that it was imported with. */
  key: string;
  compiled: Compiled;
  /** One for each of `compiled.requests`. */
  dependencies: Dependency[];
  /** Of its own variables. */
  getters: Map<string, Getter>;
  /** Runs the body. */
  resume(): unknown;
  /** Until this settles, resuming a body with top-level await would start it a tick late. */
  paused: unknown;
  state: 'linked' | 'visiting' | 'waiting' | 'done' | 'failed';
  pass?: Pass;
  /** The lowest place in its pass's stack that its imports lead back to. */
  lowestReach: number;
  /** The module through which its cycle was entered, once the pass has left that cycle. */
  cycleRoot?: EsModule;
  wait?: Wait;
  error?: unknown;
  /** What stood for it in `require.cache` when it had run. */
  cacheEntry?: NodeJS.Module | undefined;
  // These three are made when they are first asked for.
  exports?: Exports;
  namespace?: Namespace;
  required?: { object: Namespace; filledFrom?: Exports };
}

/** Anything that Node or a require hook loads: packages, CommonJS, JSON, JavaScript that Node can link. */
export interface Foreign extends Request, Target {
  isOurs: false;
  importer: Importer;
  /** Whether we compile it, as CommonJS. */
  isCompiled: boolean;
  loaded?: Loaded;
}

export interface Importer {
  file: string;
  /** The CommonJS module that its code runs in. */
  host: NodeJS.Module;
  /** Node's own `require` and `import()`, as from this file. */
  requireNatively: (specifier: string) => unknown;
  importNatively(specifier: string, options?: ImportCallOptions): Promise<unknown>;
}

export interface Loaded {
  namespace: Namespace;
  /** For CommonJS, whose every property may be imported by name. */
  read?: (name: string, isPeek?: boolean) => unknown;
  /** For CommonJS whose names are all known, such as a built-in module. */
  has?: (name: string) => boolean;
}

export type Dependency = EsModule | Foreign;

/** A module and all of ours that it imports, directly or not. */
export function graphOf(root: EsModule): Set<EsModule> {
  const graph = new Set([root]);
  for (const { dependencies } of graph) {
    for (const dependency of dependencies) if (dependency.isOurs) graph.add(dependency);
  }
  return graph;
}

/** The error that Node gives for top-level await. Tools such as gulp answer it with `import()`. */
export function topLevelAwaitError(file: string): Error {
  const message = `require() cannot load ${file}, because it uses top-level await. Use import() instead.`;
  return Object.assign(new Error(message), { code: 'ERR_REQUIRE_ASYNC_MODULE' });
}

/** Gives an error of linking the place of the import as its stack, in place of our own functions. */
export function placed(error: Error, file: string, at: Position | undefined): Error {
  if (!at) return error;
  const stack = `${error.name}: ${error.message}\n    at ${file}:${at.line}:${at.column}`;
  // The stack of an error from the hooks thread may be read-only.
  return Object.defineProperty(error, 'stack', { value: stack, writable: true, configurable: true });
}
