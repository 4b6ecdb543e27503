const TRAPS = [
  'get',
  'set',
  'has',
  'ownKeys',
  'getOwnPropertyDescriptor',
  'defineProperty',
  'deleteProperty',
  'preventExtensions',
] as const;
const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** A table that is filled when it is first looked into. A getter would not do: `import` reads every named export. */
export function deferred<T extends object>(contents: () => T): T {
  const traps: Record<string, unknown> = {};
  const fill = (): object => {
    // With no traps left, the proxy is the table.
    for (const trap of TRAPS) delete traps[trap];
    Reflect.deleteProperty(table, INSPECT);
    return Object.assign(table, contents());
  };
  // `console.log` looks past a proxy's traps.
  const table = { [INSPECT]: fill };
  for (const trap of TRAPS) {
    traps[trap] = (_table: object, ...args: unknown[]): unknown =>
      Reflect.apply(Reflect[trap], Reflect, [fill(), ...args]) as unknown;
  }
  return new Proxy(table, traps) as T;
}
