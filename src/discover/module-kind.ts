import fs from 'node:fs';
import path from 'node:path';
import { extensionOf } from '../base/extensions';
import { nodeRequire } from '../base/node/require';
import { remembered } from '../base/remembered';
import { isFile, realPathOf } from './folders';
import { packageScopeOf, readManifest } from './manifest';

/** A file's real path, unless Node was given --preserve-symlinks. */
export function asNodeNamesIt(file: string): string {
  return isFile(file) ? nodeRequire.resolve(file) : realPathOf(file);
}

/** Whether the file's extension or its package makes it an ES module. */
export function isDeclaredModule(file: string): boolean {
  const extension = extensionOf(file);
  if (['.mjs', '.mts', '.cjs', '.cts'].includes(extension)) return extension.startsWith('.m');
  const folder = packageScopeOf(path.dirname(file));
  return folder !== undefined && readManifest(folder).type === 'module';
}

/** Whether a file is an ES module by declaration or by its syntax. */
export function isModule(file: string): boolean {
  return isDeclaredModule(file) || !compilesAsCommonJs(fs.readFileSync(file, 'utf8'));
}

/** V8 is asked, as Node asks it. */
export function compilesAsCommonJs(code: string): boolean {
  try {
    process
      .getBuiltinModule('node:vm')
      .compileFunction(code, ['exports', 'require', 'module', '__filename', '__dirname']);
    return true;
  } catch (error) {
    if ((error as Error).name === 'SyntaxError') return false;
    throw error;
  }
}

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
