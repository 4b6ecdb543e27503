// The modules that we have linked or loaded. There is one registry for the process, as Node has one.
import { IS_SANDBOXED, nodeRequire, type Handler } from '../../base/node/require';
import type { EsModule, Loaded } from './graph';

/** `require.cache`, for the files that we compile. Under jest, the real one cannot be written. */
export const moduleCache: NodeJS.Dict<NodeJS.Module> = IS_SANDBOXED ? {} : nodeRequire.cache;

class Registry {
  /** By file and query. */
  readonly modules = new Map<string, EsModule>();
  /** The exports of CommonJS and JSON that were imported with a query, by file and query. */
  readonly instances = new Map<string, unknown>();
  /** By `module.exports`, so that CommonJS has one namespace. */
  readonly namespaces = new WeakMap<object, Loaded>();
  /** Each copies a module's variables into the facade that Node's `import()` got for it. */
  readonly copiers: (() => void)[] = [];
  /** How many modules have begun to wait. */
  waitCount = 0;
  /** Under jest, what stands in for the handler in `require.extensions`. */
  sandboxHandler: Handler | undefined;

  /** The module of a file. Taking the file out of `require.cache` makes the next one a new one. */
  moduleOf(file: string, suffix = ''): EsModule | undefined {
    const module = this.modules.get(file + suffix);
    const wasEvicted = module?.state === 'done' && !suffix && moduleCache[file] !== module.cacheEntry;
    return wasEvicted ? undefined : module;
  }

  /** Modules that failed or never ran are read again by the next load, since their files may have been mended. */
  forgetUnfinished(): void {
    const all = [...this.modules.values()];
    if (all.some(({ state }) => state === 'visiting' || state === 'waiting')) return;
    for (const { key, cacheEntry, required } of all.filter(({ state }) => state !== 'done')) {
      this.modules.delete(key);
      // In a cycle, it may have got into `require.cache` before it failed.
      const entry = moduleCache[key];
      if (entry === cacheEntry || (required && entry?.exports === required.object)) delete moduleCache[key];
    }
  }

  /** Compiled code calls this after each assignment to an exported variable. */
  readonly announceChange = <T>(value: T): T => {
    for (const copy of this.copiers) copy();
    return value;
  };
}

export const registry = new Registry();
