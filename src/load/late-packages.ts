// Node remembers for ever that a package had no package.json, and so misses its entry once it has been installed.
import Module from 'node:module';
import path from 'node:path';
import { asNodeNamesIt } from '../discover/module-kind';
import { resolveModule } from '../discover/modules';
import { packageNameOf } from '../discover/packages';

type ResolveFilename = (request: string, parent: NodeJS.Module | null | undefined, ...rest: unknown[]) => string;

/** There is one for the process, like Node's memory of them. */
const missed = new Set<string>();

/** From now on, `require` finds this package by what is on the disk. */
export function expectPackage(request: string): void {
  if (missed.size === 0) hookResolution();
  missed.add(packageNameOf(request));
}

function hookResolution(): void {
  const target = Module as unknown as { _resolveFilename: ResolveFilename };
  const next = target._resolveFilename.bind(Module);
  target._resolveFilename = (request, parent, ...rest) => {
    const importer = missed.has(packageNameOf(request)) ? parent?.filename : undefined;
    const file = importer && resolveModule(request, path.dirname(importer));
    return file ? asNodeNamesIt(file) : next(request, parent, ...rest);
  };
}
