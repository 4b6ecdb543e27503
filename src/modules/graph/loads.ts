// A load is one request for a script's value. It is in flight until its promise settles.
import type { AsyncLocalStorage } from 'node:async_hooks';
import type { Host } from '../../base/context';
import { fork, runAsync, runSync, type Steps } from '../../base/steps';
import { isUnderTypeScript, nextMoment, type Row } from './table';

export interface LoadOptions {
  /** Who hears the warnings. */
  host: Host;
  /**
   * What runs again besides a file that has failed: nothing, the files that have changed, or under a reload the
   * unchanged ones too.
   */
  reruns: 'failed' | 'changed' | 'unshared';
  /** Whether JavaScript with an `import()` of a computed name is compiled, since Node would not say where that leads. */
  followsComputedImports?: boolean;
  /** The rows that are known to be good enough for it. All the loads of one reload share these. */
  checked?: WeakSet<Row> | undefined;
}

export interface Load extends LoadOptions {
  file: string;
  isAsync: boolean;
  checked: WeakSet<Row>;
  /** The rows whose files were read for it. */
  read: Set<Row>;
  startedAt: number;
  isInFlight: boolean;
}

/** The load whose own code is on the stack. A synchronous load needs nothing more. */
let innermost: Load | undefined;
/** Follows a load through its awaits. It can slow every promise, so it is on only while a load is in flight. */
let storage: AsyncLocalStorage<Load> | undefined;
export const asyncLoads = new Set<Load>();

/** The load for which the calling code runs, if there is one. */
export function currentLoad(): Load | undefined {
  const load = innermost ?? storage?.getStore();
  return load?.isInFlight ? load : undefined;
}

export function isLoadingFresh(): boolean {
  return (currentLoad()?.reruns ?? 'failed') !== 'failed';
}

/** A JavaScript config is Node's alone, until a load has to know what it imports. */
export function isLookedInto(row: Row): boolean {
  return isUnderTypeScript(row) || row.isStaleInNode || (row.rules !== undefined && isLoadingFresh());
}

export function within<T>(load: Load | undefined, action: () => T): T {
  if (!load?.isInFlight) return action();
  const outer = innermost;
  innermost = load;
  try {
    return storage && load.isAsync ? storage.run(load, action) : action();
  } finally {
    innermost = outer;
  }
}

/** Runs steps as a new load of a file. */
export function asLoad<T>(file: string, options: LoadOptions, stepsOf: (load: Load) => Steps<T>): Steps<T> {
  const begin = (isAsync: boolean): Load => {
    const checked = options.checked ?? new WeakSet();
    // A load joins one of the same file that is in flight, and so shares its failures.
    const startedAt = [...asyncLoads].find((load) => load.file === file)?.startedAt ?? nextMoment();
    return { ...options, file, isAsync, checked, read: new Set(), startedAt, isInFlight: true };
  };
  const loadSync = (): T => {
    const load = begin(false);
    try {
      return within(load, () => runSync(stepsOf(load)));
    } finally {
      load.isInFlight = false;
    }
  };
  const loadAsync = async (): Promise<T> => {
    const load = begin(true);
    storage ??= new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)();
    asyncLoads.add(load);
    try {
      return await within(load, () => runAsync(stepsOf(load)));
    } finally {
      load.isInFlight = false;
      asyncLoads.delete(load);
      if (asyncLoads.size === 0) storage.disable();
    }
  };
  return fork(loadSync, loadAsync, true);
}
