const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** A table that is filled when it is first looked into. A getter would not do: `import` reads every named export. */
export function deferred<T extends object>(contents: () => T): T {
  let isFilled = false;
  const fill = (): object => {
    if (isFilled) return table;
    Reflect.deleteProperty(Object.assign(table, contents()), INSPECT);
    isFilled = true;
    return table;
  };
  // `console.log` looks past a proxy's traps.
  const table: object = { [INSPECT]: fill };
  // Whatever is done to a proxy, its handler is first asked for a trap. With none, the proxy is the table.
  const handler = new Proxy({}, { get: () => void fill() });
  return new Proxy(table, handler) as T;
}
