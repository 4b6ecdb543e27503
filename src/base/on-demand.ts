import fs from 'node:fs';
import { moduleClass } from './module-class';
import { IS_NODE } from './runtime';

type Compiling = NodeJS.Module & { _compile(code: string, file: string, format: string): unknown };
type Handlers = Record<string, (module: Compiling, file: string) => unknown>;

/**
 * A module that is loaded at its first use: `onDemand<typeof import('./a')>(() => require('./a'))`.
 * The `require` is written out in the file that needs it, so that our build and a tool's bundler can both see it.
 */
export function onDemand<T>(load: () => unknown): () => T {
  let loaded: T | undefined;
  return () => {
    loaded ??= withoutHooks(load) as T;
    return loaded;
  };
}

/** By now a project's hook may have taken over `.js`, with a parser too old for our files or a transform not meant for them. */
function withoutHooks(load: () => unknown): unknown {
  // Under `node -r esm` our module is of that loader's class, with its own table. In a bundle it has none.
  const handlers = (module.constructor as { _extensions?: Handlers } | undefined)?._extensions;
  const hooked = handlers?.['.js'];
  if (!hooked || !IS_NODE) return load();
  handlers['.js'] = runPlainly;
  try {
    return load();
  } finally {
    handlers['.js'] = hooked;
  }
}

function runPlainly(theirs: NodeJS.Module, file: string): void {
  const Module = moduleClass();
  // The esm loader's modules are not Node's, and its `require` is too old for `node:`.
  const require = (id: string): unknown => process.getBuiltinModule(id) ?? theirs.require(id);
  const host = theirs instanceof Module ? theirs : Object.assign(new Module(file), { filename: file, require });
  (Module.prototype as Compiling)._compile.call(host, fs.readFileSync(file, 'utf8'), file, 'commonjs');
  if (host !== theirs) theirs.exports = host.exports as unknown;
}
