// Node's `import()` gets a facade for a module of ours, and that has only copies of the exports.

/** Each makes the copies of one facade again. There is one list for the process, like Node's cache of facades. */
export const copiers: (() => void)[] = [];

/** Compiled code calls this after each assignment to an exported variable. */
export function announceChange<T>(value: T): T {
  for (const copy of copiers) copy();
  return value;
}
