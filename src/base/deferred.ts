const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** A table that is filled when it is first looked into. A getter would not do: `import` reads every named export. */
export function deferred<T extends object>(contents: () => T): T {
  let isFilled = false;
  const fill = (): object => {
    if (isFilled) return table;
    const filling = contents();
    Reflect.deleteProperty(Object.assign(table, filling), INSPECT);
    if (Object.isFrozen(filling)) Object.freeze(table);
    isFilled = true;
    return table;
  };
  // `console.log` looks past a proxy's traps.
  const table: object = { [INSPECT]: fill };
  const traps = Object.getOwnPropertyNames(Reflect).map((name) => {
    const operation = Reflect.get(Reflect, name) as (table: object, ...rest: unknown[]) => unknown;
    return [name, (_: object, ...rest: unknown[]) => operation(fill(), ...rest)];
  });
  return new Proxy(table, Object.fromEntries(traps) as ProxyHandler<object>) as T;
}
