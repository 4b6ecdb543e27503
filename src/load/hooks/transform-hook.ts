import path from 'node:path';
import { addHook } from 'pirates';
import type { TransformLoader } from '../../base/types/options';
import { asNodeNamesIt } from '../../discover/module-kind';
import { isInPackages } from '../../discover/packages';
import { install } from './require-hooks';

/** Adds a transform to the chain of require hooks, unless it is there already. */
export function addTransform(owner: object, extension: string, loader: TransformLoader, config: string): boolean {
  const realConfig = asNodeNamesIt(config);
  // A transform for .js is meant for the project's files, and not for every package that loads after it.
  const isLibrary = (file: string): boolean => /^\.[cm]?js$/.test(extension) && isInPackages(file);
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
