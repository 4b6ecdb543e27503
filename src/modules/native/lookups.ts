import fs from 'node:fs';
import path from 'node:path';
import { extensionOf } from '../../base/extensions';
import { onDemand } from '../../base/node/on-demand';
import { remembered } from '../../base/remembered';
import { realPathOf } from '../../discover/folders';
import { asNodeNamesIt, isDeclaredModule } from '../../discover/module-kind';

const scanModule = onDemand(() => import('./scan-imports'));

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
