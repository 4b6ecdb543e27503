// An ES module for Node's `import()` that stands for something that we load, so that no file runs twice.
import { types } from 'node:util';
import { expressionFor } from '../../base/node/generated';

type Exports = Record<string, unknown>;

export interface Facade {
  names: readonly string[];
  /** The URLs of modules whose exports it passes on. */
  stars?: readonly string[];
  isAsync?: boolean;
  /** A facade has only copies of the exports. This is given a function that makes them again. */
  keepLive?: ((copy: () => void) => void) | undefined;
  /** Called when Node runs the facade. Gives the exports, or a promise of a box with them. */
  run(): { exports: Exports } | Promise<{ exports: Exports }>;
}

export function facadeSource(facade: Facade): string {
  const connect = expressionFor((copy: (exports: Exports) => void) => {
    const follow = ({ exports }: { exports: Exports }): void => {
      copy(exports);
      facade.keepLive?.(() => copy(exports));
    };
    const result = facade.run();
    return result instanceof Promise ? result.then(follow) : follow(result);
  });
  const quoted = facade.names.map((name) => JSON.stringify(name));
  return [
    ...(facade.stars ?? []).map((star) => `export * from ${JSON.stringify(star)};`),
    ...quoted.map((name, index) => `let _${index}; export { _${index} as ${name} };`),
    `${facade.isAsync ? 'await ' : ''}${connect}((all) => {`,
    ...quoted.map((name, index) => `_${index} = all[${name}];`),
    '});',
  ].join('\n');
}

/** A facade with the same exports as a value that `require` returned. */
export function reExporting(exported: unknown, keepLive?: Facade['keepLive']): string {
  const module = Object(exported) as Exports;
  const isModule = Boolean(module.__esModule) || types.isModuleNamespaceObject(module);
  const keys = module === exported && !Array.isArray(module) ? Object.keys(module) : [];
  // Half a surrogate pair can be a key, but not an export's name.
  const names = keys.filter((name) => name !== 'default' && !/\p{Cs}/u.test(name));
  const read = (_: object, name: string): unknown =>
    name === 'default' && !(isModule && name in module) ? exported : module[name];
  return facadeSource({
    names: ['default', ...names],
    keepLive,
    run: () => ({ exports: new Proxy({}, { get: read }) }),
  });
}

/** A facade that throws this very error. Passing it through the hooks thread would leave only a copy. */
export function throwing(error: unknown): string {
  const run = (): never => {
    throw error;
  };
  return facadeSource({ names: ['default'], run });
}
