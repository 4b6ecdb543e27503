// Before Node 26, `console.log` and `console.dir` look past the outermost proxy alone. From then on they look past all.

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** A proxy that `console.log` prints as its target on every release, and whose traps `console.dir` meets where it can. */
export function printableProxy<T extends object>(
  target: T,
  traps: ProxyHandler<T> & { get(target: T, key: string | symbol): unknown },
): T {
  // Only an earlier Node's printing holds the inner proxy. Listing its keys would throw, as the test
  // "a namespace prints in a cycle, before its variables have values" shows.
  const get = (_: T, key: string | symbol, receiver: unknown): unknown =>
    key === INSPECT && receiver === inner ? () => target : traps.get(target, key);
  const inner: T = new Proxy(target, { ...traps, get });
  return new Proxy(inner, {});
}
