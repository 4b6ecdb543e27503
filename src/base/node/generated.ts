// Modules that exist only as text can reach nothing but globals, and Node keeps each by its name for ever.

const KEY = 'liftoff-ts.values';

/** There is one for the process, which all copies of this package share. */
function sharedValues(): unknown[] {
  const global = globalThis as Record<symbol, unknown[] | undefined>;
  global[Symbol.for(KEY)] ??= [];
  return global[Symbol.for(KEY)] as unknown[];
}

/** The source of an expression that gives this very value, once. After that the value can be collected. */
export function expressionFor(value: unknown): string {
  const values = sharedValues();
  const index = values.length;
  values.push(() => {
    values[index] = undefined;
    return value;
  });
  return `globalThis[Symbol.for('${KEY}')][${index}]()`;
}

/**
 * Makes a name new in this process. The next launch gets the same numbers. The test is "a launch adds nothing to Node's
 * compile cache".
 */
export function newNumber(): number {
  return sharedValues().push(undefined);
}

export function dataUrlOf(source: string): string {
  return `data:text/javascript,${encodeURIComponent(source)}`;
}

/** An `import` statement. `clause` is what goes before `from`. */
export function importOf(url: string, attributes?: Record<string, string>, clause?: string): string {
  const options = attributes ? ` with ${JSON.stringify(attributes)}` : '';
  return `import ${clause ? `${clause} from ` : ''}${JSON.stringify(url)}${options};`;
}
