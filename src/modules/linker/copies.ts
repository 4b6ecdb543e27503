// Node's `import()` gets a facade for a module of ours, and that has only copies of the exports.
import type { Row } from '../graph/table';
import { lastCompiled } from '../imports/compiled';

/** By row, the functions that make the copies of a facade again when that file assigns to an exported variable. */
const copiers = new WeakMap<Row, (() => void)[]>();

export function copiersOf(row: Row): (() => void)[] {
  if (!copiers.has(row)) copiers.set(row, []);
  return copiers.get(row) as (() => void)[];
}

/** A facade follows its own file, and those whose exports that passes on. */
export function keepLive(root: Row, copy: () => void): void {
  const sources = new Set([root]);
  for (const row of sources) {
    copiersOf(row).push(copy);
    const { requests = [], exports = [], reexports = [], stars = [] } = lastCompiled.get(row) ?? {};
    const passedOn = new Set(
      [...reexports.map(({ request }) => request), ...stars].map((index) => requests[index]?.specifier),
    );
    // With `export =`, any import may be what it passes on.
    const isUnknown = exports.length + passedOn.size === 0;
    for (const { specifier, target } of row.imports.values()) {
      if (target && (isUnknown || passedOn.has(specifier))) sources.add(target);
    }
  }
}
