import fs from 'node:fs';
import path from 'node:path';
import { IS_NODE } from './runtime';

type Compiling = NodeJS.Module & { _compile(code: string, file: string, format: string): unknown };
type Handlers = Record<string, (module: Compiling, file: string) => unknown>;

/**
 * A module that is loaded, synchronously, at its first use: `onDemand(() => import('./a'))`. It is written as `import`
 * so that tsc knows its type. The build makes that a `require`, which a tool's bundler can see too.
 */
export function onDemand<T>(load: () => Promise<T>): () => T {
  let loaded: T | undefined;
  return () => {
    loaded ??= loadUndisturbed(load) as T;
    return loaded;
  };
}

/** Runs a `require` of our own, whatever a project has done to `require`. */
export function loadUndisturbed(load: () => unknown): unknown {
  return withOwnFiles(() => withoutHooks(load));
}

/** This copy's own files, by name. Tools empty `require.cache` to reload, and a second instance of one would know no env. */
const ownFiles: NodeJS.Dict<NodeJS.Module> = { [module.filename]: module };

function withOwnFiles(load: () => unknown): unknown {
  const cache = (module.constructor as { _cache?: NodeJS.Dict<NodeJS.Module> } | undefined)?._cache;
  if (!cache || !IS_NODE || Object.keys(ownFiles).every((file) => cache[file] === ownFiles[file])) return load();
  // By now the cache may have another copy of this package, whose files must stay its own.
  const folder = path.dirname(module.filename);
  const takeOut = (): NodeJS.Dict<NodeJS.Module> => {
    const entries = Object.entries(cache).filter(([file]) => path.dirname(file) === folder);
    for (const [file] of entries) delete cache[file];
    return Object.fromEntries(entries);
  };
  const others = takeOut();
  Object.assign(cache, ownFiles);
  try {
    return load();
  } finally {
    takeOut();
    Object.assign(cache, others);
  }
}

/**
 * By now a project's hook may have taken over `.js`, with a parser too old for our files or a transform not meant for
 * them. The tests are "a project's hook on .js never sees this package's files" and "the esm loader never compiles this
 * package's files".
 */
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
  const Module = process.getBuiltinModule('node:module');
  if (path.dirname(file) === path.dirname(module.filename ?? '')) ownFiles[file] = theirs;
  // The esm loader's modules are not Node's, and its `require` is too old for `node:`.
  const require = (id: string): unknown => process.getBuiltinModule(id) ?? theirs.require(id);
  const host = theirs instanceof Module ? theirs : Object.assign(new Module(file), { filename: file, require });
  (Module.prototype as Compiling)._compile.call(host, fs.readFileSync(file, 'utf8'), file, 'commonjs');
  if (host !== theirs) theirs.exports = host.exports as unknown;
}
