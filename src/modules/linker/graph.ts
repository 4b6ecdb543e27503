// The ES modules that we link ourselves, and what they import.
import type { Position } from '../../data/position';
import type { Compiled, Getter } from '../../typescript/types';
import type { Load } from '../graph/loads';
import type { Row } from '../graph/table';
import type { Exports, Namespace } from './namespace';

/** How far a module has got. */
interface Progress {
  state: 'linked' | 'visiting' | 'waiting' | 'done' | 'failed';
  wait?: Wait;
  error?: unknown;
  /** The module through which its cycle was entered, once evaluation has left that cycle. */
  cycleRoot?: EsModule;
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

export interface EsModule extends Importer, Progress {
  isOurs: true;
  compiled: Compiled;
  /** One for each of `compiled.requests`. */
  dependencies: Dependency[];
  /** Of its own variables. */
  getters: Map<string, Getter>;
  /** Runs the body. */
  resume(): unknown;
  /** Until this settles, resuming a body with top-level await would start it a tick late. */
  paused: unknown;
  /** The modules that the evaluation which entered it has entered, and whose cycle it has not yet left. */
  stack?: EsModule[];
  /** The lowest place in that stack that its imports lead back to. */
  lowestReach: number;
  /** The load that linked it. Its turn to run may come while another load's module ends. */
  load: Load | undefined;
  // These three are made when they are first asked for.
  exports?: Exports;
  namespace?: Namespace;
  required?: { object: Namespace; filledFrom?: Exports };
}

/** Anything that Node or a require hook loads: packages, CommonJS, JSON, JavaScript that Node can link. */
export interface Foreign extends Progress {
  isOurs: false;
  row: Row;
  attributes?: Record<string, string> | undefined;
  /** The CommonJS module of its importer. */
  parent?: NodeJS.Module;
  /** Whether it is an ES module, which all its importers share. */
  isNative: boolean;
  loaded?: Loaded;
}

export interface Importer {
  row: Row;
  /** The CommonJS module that its code runs in. */
  cjsModule: NodeJS.Module;
}

export interface Loaded {
  namespace: Namespace;
  /** Reads a name of CommonJS, whose every property may be imported. */
  read?: (name: string, isPeek?: boolean) => unknown;
  /** Whether CommonJS has a name. It is set only where all the names are known, as for a built-in module. */
  has?: (name: string) => boolean;
}

export type Dependency = EsModule | Foreign;

/** By row: what the linker has made of a file of ours, or the one record of an ES module of Node's. */
export const linked = new WeakMap<Row, Dependency>();

export function linkedModuleOf(row: Row): EsModule | undefined {
  const module = linked.get(row);
  return module?.isOurs ? module : undefined;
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
