/**
 * A module that is loaded at its first use: `onDemand<typeof import('./a')>(() => require('./a'))`.
 * The `require` is written out in the file that needs it, so that our build and a tool's bundler can both see it.
 */
export function onDemand<T>(load: () => unknown): () => T {
  let loaded: T | undefined;
  return () => {
    loaded ??= load() as T;
    return loaded;
  };
}
