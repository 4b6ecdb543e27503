import path from 'node:path';
import { handlers, type Handler } from '../../base/node/require';
import type { ParseLoader } from '../../base/types/options';
import { readData } from '../../data/read';
import { asNodeNamesIt } from '../../discover/module-kind';

interface Hook {
  key: string;
  loader: object | undefined;
  remove(): void;
}

const hooksByOwner = new WeakMap<object, Hook[]>();

/** Runs `add` unless the owner has this hook already, and returns whether it did. */
export function install(owner: object, key: string, loader: object | undefined, add: () => () => void): boolean {
  const hooks = hooksByOwner.get(owner) ?? [];
  if (hooks.some((hook) => hook.key === key && hook.loader === loader)) return false;
  hooksByOwner.set(owner, [...hooks, { key, loader, remove: add() }]);
  return true;
}

export function removeHooks(owner: object): void {
  for (const hook of hooksByOwner.get(owner)?.toReversed() ?? []) hook.remove();
  hooksByOwner.delete(owner);
}

/** Makes `require` parse a data file. It serves that file's whole extension only if nothing else does. */
export function addDataFile(owner: object, config: string, parser: ParseLoader | undefined): void {
  const realConfig = asNodeNamesIt(config);
  const extension = path.extname(realConfig) || '.js';
  install(owner, realConfig, parser, () => {
    const previous = handlers[extension];
    let isRemoved = false;
    const handler: Handler = (module, file) => {
      if (isRemoved || (previous && file !== realConfig)) return (previous ?? handlers['.js'])?.(module, file);
      module.exports = readData(file === realConfig ? config : file, parser);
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
