// A config's keys are copied and merged as soon as it is read. A plugin must come through that untouched.
import { isPlainObject, type Table } from '../../base/values';
import { mapLeaves } from '../../data/tree';
import type { Setting } from '../declaring/setting';

/** Not a plain object, so nothing that walks a tree looks inside it. */
class Opaque {
  constructor(readonly value: unknown) {}
}

/** A config with the values of `any` settings wrapped. The config itself is not changed. */
export function wrapped(config: unknown, settings: readonly Setting[], prefix = ''): unknown {
  const keys = settings.filter(({ type }) => type === 'any').map(({ key }) => key);
  if (keys.length === 0 || Object(config) !== config) return config;
  const copy: Table = {};
  for (const key in config as Table) {
    if (key === '__proto__') continue;
    const value = (config as Table)[key];
    const name = prefix + key;
    if (keys.includes(name)) copy[key] = value == null ? value : new Opaque(value);
    else if (name === '$env' && isPlainObject(value)) copy[key] = wrappedSections(value, settings);
    else
      copy[key] =
        isPlainObject(value) && keys.some((each) => each.startsWith(`${name}.`))
          ? wrapped(value, settings, `${name}.`)
          : value;
  }
  return copy;
}

function wrappedSections(sections: Table, settings: readonly Setting[]): Table {
  return Object.fromEntries(
    Object.entries(sections).map(([name, each]) => [name, isPlainObject(each) ? wrapped(each, settings) : each]),
  );
}

export function unwrap(value: unknown): unknown {
  return value instanceof Opaque ? value.value : value;
}

export function unwrappedThroughout(config: Table): Table {
  return mapLeaves(config, unwrap) as Table;
}
