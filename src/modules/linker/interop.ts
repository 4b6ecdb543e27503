// What the imports of compiled CommonJS make of the value that `require` gives. It is what tsc's helpers make of it,
// except that a default import is the whole where tsc would give `undefined`, or a key of data that is named `default`.
import type { CommonJsRuntime, Runtime } from '../../typescript/types';

type Exports = Record<string, unknown>;

export function interopFor(
  hasInterop: boolean,
  isData: (specifier: string) => boolean,
): Omit<CommonJsRuntime, keyof Runtime | 'require'> {
  const isModule = (exported: unknown, specifier: string): boolean =>
    Boolean((Object(exported) as Exports).__esModule) && !isData(specifier);
  const defaultOf = (exported: unknown, specifier: string): unknown => {
    const mayHaveOwn = isModule(exported, specifier) || (!hasInterop && !isData(specifier));
    return mayHaveOwn && 'default' in Object(exported) ? (exported as Exports).default : exported;
  };
  return {
    markAsModule: (exports) => void Object.defineProperty(exports, '__esModule', { value: true }),
    // In a cycle, the default export may come later.
    withDefault: (exported, specifier) =>
      Object.defineProperty({}, 'default', { get: () => defaultOf(exported, specifier) }),
    asNamespace(exported, specifier, readsDefault) {
      if (isModule(exported, specifier)) return exported;
      if (hasInterop) return copyOf(exported);
      if (!readsDefault) return exported;
      const get = (target: object, key: string | symbol): unknown =>
        key === 'default' ? defaultOf(exported, specifier) : Reflect.get(target, key);
      return new Proxy(Object(exported) as object, { get });
    },
    passOn,
    passOnAll(target, source) {
      for (const name in source as object) {
        if (name !== 'default' && !Object.hasOwn(target, name)) passOn(target, name, source, name);
      }
    },
  };
}

function passOn(target: object, key: string, source: unknown, name: string, enumerable = true): void {
  Object.defineProperty(target, key, { enumerable, get: () => (source as Exports)[name] });
}

/** tsc copies only own properties into `import * as gulp`, but `gulp.task` is a method of gulp's class. */
function copyOf(exported: unknown): object {
  const source = Object(exported) as object;
  const copy = Object.create(
    typeof exported === 'object' ? (Object.getPrototypeOf(source) as object | null) : Object.prototype,
  ) as object;
  for (const name of Object.getOwnPropertyNames(source).filter((each) => each !== 'default')) {
    passOn(copy, name, source, name, Object.prototype.propertyIsEnumerable.call(source, name));
  }
  return Object.defineProperty(copy, 'default', { enumerable: true, value: exported });
}
