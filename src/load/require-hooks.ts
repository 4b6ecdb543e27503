import path from 'node:path';
import { addHook } from 'pirates';
import { onDemand } from '../base/on-demand';
import type { ParseLoader, TransformLoader } from '../base/types';
import { realPathOf } from '../discover/folders';
import { handlers, type Handler } from './node-require';

const dataModule = onDemand<typeof import('./data')>(() => require('./data'));

interface Hook {
  key: string;
  loader: object | undefined;
  remove(): void;
}

const hooksByOwner = new WeakMap<object, Hook[]>();

function install(owner: object, key: string, loader: object | undefined, add: () => () => void): boolean {
  const hooks = hooksByOwner.get(owner) ?? [];
  if (hooks.some((hook) => hook.key === key && hook.loader === loader)) return false;
  hooksByOwner.set(owner, [...hooks, { key, loader, remove: add() }]);
  return true;
}

export function removeHooks(owner: object): void {
  for (const hook of hooksByOwner.get(owner)?.toReversed() ?? []) hook.remove();
  hooksByOwner.delete(owner);
}

/** Adds a transform to the chain of require hooks, unless it is there already. */
export function addTransform(owner: object, extension: string, loader: TransformLoader, config: string): boolean {
  const realConfig = realPathOf(config);
  // A transform for .js is meant for the project's files, and not for every package that loads after it.
  const isLibrary = (file: string): boolean =>
    /^\.[cm]?js$/.test(extension) && (file.split(path.sep).includes('node_modules') || file.startsWith(__dirname));
  const matcher = (file: string): boolean =>
    file === realConfig || (file.toLowerCase().endsWith(extension.toLowerCase()) && !isLibrary(file));
  return install(owner, extension, loader, () =>
    addHook((source, file) => loader.transform(source, file), {
      exts: [...new Set([path.extname(`file${extension}`), path.extname(config)])],
      ignoreNodeModules: false,
      matcher,
    }),
  );
}

/** Makes `require` parse a data file. It serves that file's whole extension only if nothing else does. */
export function addDataFile(owner: object, config: string, parser: ParseLoader | undefined): void {
  const realConfig = realPathOf(config);
  const extension = path.extname(realConfig) || '.js';
  install(owner, realConfig, parser, () => {
    const previous = handlers[extension];
    let isRemoved = false;
    const handler: Handler = (module, file) => {
      if (isRemoved || (previous && file !== realConfig)) return (previous ?? handlers['.js'])?.(module, file);
      module.exports = dataModule().readData(file === realConfig ? config : file, parser);
    };
    if (!previous || previous.isBuiltIn) handler.isBuiltIn = true;
    handlers[extension] = handler;
    return () => {
      // A hook installed later still calls this one, so it stays in the chain and passes everything on.
      isRemoved = true;
      if (handlers[extension] !== handler) return;
      if (previous) handlers[extension] = previous;
      else delete handlers[extension];
    };
  });
}
