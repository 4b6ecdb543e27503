import type { Namespace } from './graph';

export function emptyNamespace(): Namespace {
  const namespace = Object.create(null) as Namespace;
  return Object.defineProperties(namespace, {
    [Symbol.toStringTag]: { value: 'Module' },
    // Printing it would show a getter in place of each value.
    [Symbol.for('nodejs.util.inspect.custom')]: { value: () => ({ ...namespace }) },
  });
}

/** Gives a namespace exactly these names, in order. */
export function fillNamespace(
  namespace: Namespace,
  names: readonly string[],
  getterOf: (name: string) => () => unknown,
): void {
  for (const name of Object.keys(namespace)) delete namespace[name];
  for (const name of names.toSorted()) {
    Object.defineProperty(namespace, name, { get: getterOf(name), enumerable: true, configurable: true });
  }
}
