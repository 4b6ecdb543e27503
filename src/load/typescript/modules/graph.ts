// The ES modules that we link ourselves, and what they import.
import type { Compiled, Getters } from '../types';

export type Namespace = Record<string, unknown>;

/** One pass of evaluation. Under `import()` several may be under way. */
export interface Walk {
  /** Settles when the pass is over. A pass that cannot wait has none. */
  ended?: Promise<void>;
  /** Whether it has stopped to wait. If not, it is on the stack. */
  isPaused: boolean;
  waitsFor?: Walk;
}

export interface EsModule extends Importer {
  isOurs: true;
  /** The file, and the query that it was imported with. */
  key: string;
  compiled: Compiled;
  /** One for each of `compiled.requests`. */
  dependencies: Dependency[];
  getters: Getters;
  /** Runs the body. */
  resume(): unknown;
  /** Until this settles, resuming a body with top-level await would start it a tick late. */
  paused: unknown;
  state: 'linked' | 'visiting' | 'waiting' | 'done' | 'failed';
  walk?: Walk;
  /** While it is waiting, for its own top-level await or for another's. */
  finishing?: Promise<void>;
  error?: unknown;
  namespace: Namespace;
  /** Whether `namespace` has all the names that it ever will. */
  isSealed: boolean;
}

/** Anything that Node or a require hook loads: packages, CommonJS, JSON, JavaScript that imports no TypeScript. */
export interface Foreign {
  isOurs: false;
  specifier: string;
  attributes?: Record<string, string>;
  file: string | undefined;
  suffix: string;
  importer: Importer;
  /** Whether it is TypeScript that runs as CommonJS. */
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
  read?: (name: string) => unknown;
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
