// What is read from disk once for each config that is loaded.
import fs from 'node:fs';
import path from 'node:path';
import { extensionOf } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import { realPathOf } from '../discover/folders';
import { asNodeNamesIt, isDeclaredModule } from '../discover/module-kind';

/** By function. There is one for the process, and each config that is loaded empties it. */
const answers = new Map<unknown, Map<string, unknown>>();

/** Makes a function remember its answers until `forgetLookups`. */
export function remembered<T>(look: (key: string) => T): (key: string) => T {
  return (key) => {
    const known = answers.get(look) ?? new Map<string, unknown>();
    answers.set(look, known);
    if (!known.has(key)) known.set(key, look(key));
    return known.get(key) as T;
  };
}

/** The same for a function with no argument. */
export function rememberedValue<T>(look: () => T): () => T {
  const lookUp = remembered(look);
  return () => lookUp('value');
}

export function forgetLookups(): void {
  answers.clear();
}

const scanModule = onDemand(() => import('./resolving/scan-imports'));

export const scanOf = remembered((file) => scanModule().scan(file));

const isModuleLike = remembered(isDeclaredModule);

/** `isDeclaredModule`, which gives one answer for all the files of an extension in a folder. */
export function isModuleByName(file: string): boolean {
  return isModuleLike(`${path.dirname(file)}${path.sep}any${extensionOf(file)}`);
}

const hasNoLinks = remembered((folder) => realPathOf(folder) === folder);

/** `asNodeNamesIt` for a file that exists. With no link on the way there is nothing to ask. */
export function nodesNameFor(file: string): string {
  return hasNoLinks(path.dirname(file)) && !fs.lstatSync(file).isSymbolicLink() ? file : asNodeNamesIt(file);
}
