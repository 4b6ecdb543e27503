// What an ES module means by a specifier: tsc's answer for an alias or a source, else Node's, and only then a guess.
import Module from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { HAS_LOADER_FLAG } from '../../base/node/require';
import { codeOf } from '../../base/values';
import { exists, isFile } from '../../discover/folders';
import { nodesNameFor } from '../../discover/module-kind';
import { isPathRequest } from '../../discover/packages';
import { CAN_ASK_NODE, resolveWithNode } from '../native/helper';
import { guess, guessInProject, preferSource, sourceOrAlias } from './source';

export interface Target {
  /** As Node names it. */
  file?: string;
  /** The query and fragment of a file's URL, which make a new instance of a module. */
  suffix: string;
  /** The URL of what is no file: a built-in module, `data:`, or whatever a hook serves. */
  url?: string;
  /** Node's error, if the specifier means nothing. */
  error?: Error;
}

export function resolveImport(specifier: string, importer: string): Target {
  if (Module.isBuiltin(specifier)) return { url: specifier, suffix: '' };
  const source = sourceOrAlias(specifier, importer);
  if (source) return { file: source, suffix: '' };
  const url = asUrl(specifier, importer);
  const suffix = url ? url.search + url.hash : '';
  const decoded = url && fileURLToPath(url);
  const decodedSource = decoded && sourceOrAlias(decoded, importer);
  if (decodedSource) return { file: decodedSource, suffix };

  const byNode = resolveAsNode(specifier, importer);
  if (byNode.file) return { ...byNode, file: preferSource(byNode.file, specifier, importer) };
  if (byNode.url && !byNode.url.startsWith('file:')) return byNode;
  const decodedGuess = decoded && guessInProject(decoded, importer);
  if (decodedGuess) return { file: decodedGuess, suffix };
  const file = guess(specifier, importer, 'import');
  return file ? { file, suffix: '' } : byNode;
}

/** Node's answer alone. */
export function resolveAsNode(specifier: string, importer: string): Target {
  try {
    const written = asUrl(specifier, importer);
    // A path that leads to a file needs no more thought, and asking Node costs a millisecond.
    const isPlain = written && (isFile(fileURLToPath(written)) || !CAN_ASK_NODE);
    const url = isPlain ? written : new URL(askNode(specifier, importer));
    if (url.protocol !== 'file:') return { url: url.href, suffix: '' };
    const file = fileURLToPath(url);
    if (isFile(file)) return { file: nodesNameFor(file), suffix: url.search + url.hash };
    return HAS_LOADER_FLAG ? { url: url.href, suffix: '' } : { error: notAFile(file, importer), suffix: '' };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return { error: error as Error, suffix: '' };
  }
}

/** `import.meta.resolve`. As in Node, a path need not exist, and gains neither an extension nor an index. */
export function urlFor(specifier: string, importer: string): string {
  if (Module.isBuiltin(specifier)) return specifier.startsWith('node:') ? specifier : `node:${specifier}`;
  const { file, suffix } = resolveImport(specifier, importer);
  const ours = file && pathToFileURL(file).href + suffix;
  const isAlias = !asUrl(specifier, importer) && file === sourceOrAlias(specifier, importer);
  if (ours && isAlias) return ours;
  try {
    const url = askNode(specifier, importer);
    const named = url.startsWith('file:') ? fileURLToPath(url) : '';
    const isUnbuilt = ['.js', '.jsx', '.mjs', '.cjs'].some((ending) => named.endsWith(ending)) && !exists(named);
    const isAliasByPath = specifier.startsWith('/') && !exists(named);
    return ours && (isUnbuilt || isAliasByPath) ? ours : url;
  } catch (error) {
    if (ours) return ours;
    throw error;
  }
}

function askNode(specifier: string, importer: string): string {
  if (CAN_ASK_NODE) return resolveWithNode(specifier, importer);
  const url = asUrl(specifier, importer)?.href ?? (URL.canParse(specifier) ? specifier : undefined);
  if (url) return url;
  throw nodeError('ERR_MODULE_NOT_FOUND', `Cannot find package '${specifier}' imported from ${importer}`);
}

/** The URL that a path or a `file:` URL stands for, if it can be a file's. */
function asUrl(specifier: string, importer: string): URL | undefined {
  if (!specifier.startsWith('file:') && !isPathRequest(specifier)) return undefined;
  try {
    const url = new URL(specifier, pathToFileURL(importer));
    fileURLToPath(url);
    return url;
  } catch (error) {
    // A name such as `./100%.js` is no URL. Node says so when it is asked.
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

function isRefusal(error: unknown): boolean {
  return codeOf(error) !== undefined || (error as Error).name === 'URIError';
}

function notAFile(file: string, importer: string): Error {
  const isFolder = file.endsWith(path.sep) || exists(file);
  if (!isFolder) return nodeError('ERR_MODULE_NOT_FOUND', `Cannot find module '${file}' imported from ${importer}`);
  const message = `Directory import '${file}' is not supported resolving ES modules imported from ${importer}`;
  return nodeError('ERR_UNSUPPORTED_DIR_IMPORT', message);
}

function nodeError(code: string, message: string): Error {
  return Object.assign(new Error(message), { code });
}
