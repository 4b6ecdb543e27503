// Words a script's failure by the user's own file and line, which may be in something that the script imports.
import fs from 'node:fs';
import path from 'node:path';
import type { Context } from '../../base/context';
import { extensionOf } from '../../base/extensions';
import { LiftoffError } from '../../base/liftoff-error';
import { onDemand } from '../../base/node/on-demand';
import { lacksImportAttribute } from '../../base/node/error-codes';
import { codeOf, isString, messageOf } from '../../base/values';
import { excerpt, lineAt, positionAt, type Place } from '../../data/position';
import { readData } from '../../data/read';
import { readText } from '../../data/text';
import { isFile } from '../../discover/folders';
import { asNodeNamesIt } from '../../discover/module-kind';
import { runtime } from '../../modules/runtimes/runtime';
import type { Imported } from './imported-files';
import { placesOf } from './fault-place';
import { headingFor, isOwnFault, loadError } from './load-error';

const importedModule = onDemand(() => import('./imported-files'));
const jsoncModule = onDemand(() => import('../../data/formats/jsonc'));

export function scriptError(file: string, thrown: unknown, advice?: string): LiftoffError {
  // A compiled file's `import()` has made Node's kind of error out of ours.
  const { cause: inner } = Object(thrown) as Error;
  const cause = codeOf(thrown) === 'ERR_INVALID_TYPESCRIPT_SYNTAX' && isOwnFault(inner) ? inner : thrown;
  if (isOwnFault(cause) || !fs.existsSync(file)) return loadError(file, cause, advice);
  const place = placeOf(cause, asNodeNamesIt(file));
  const faulty = place?.file ?? file;
  if (isSyntaxError(cause) && isFile(faulty) && fs.readFileSync(faulty).includes(0)) {
    const reason =
      extensionOf(faulty) === '.wasm'
        ? `${faulty}: WebAssembly cannot be imported here. Read the file, and give it to WebAssembly.instantiate().`
        : `${faulty}:1:1: the file is saved as UTF-16, which Node cannot run. Save it as UTF-8.`;
    return new LiftoffError('LIFTOFF_CONFIG_LOAD', `${headingFor(file)}\n${reason}`, { path: faulty, cause });
  }
  if (!place) return loadError(file, cause, advice);
  const { line, column } = place;
  const shown = place.file === asNodeNamesIt(file) ? file : place.file;
  // The place says what Node's "Require stack" would.
  const reason = messageOf(cause).split('\nRequire stack:', 1)[0]?.replace(`${place.file}: `, '');
  const source = excerpt(lineAt(fs.readFileSync(shown, 'utf8'), line), place);
  const message = [headingFor(file), `${shown}:${line}:${column}: ${reason}`, source, advice]
    .filter(Boolean)
    .join('\n');
  return new LiftoffError('LIFTOFF_CONFIG_LOAD', message, { path: shown, line, column, cause });
}

/** Tells a watcher of the file that a script could not open, and of the one that threw, which may be a package's. */
export function noteWhereToMend({ trace }: Context, file: string, error: unknown): void {
  const { path: unopened } = Object(error) as { path?: unknown };
  if (codeOf(error) === 'ENOENT' && isString(unopened)) trace.sought.add(path.resolve(unopened));
  for (const place of placesOf(error, asNodeNamesIt(file)).slice(0, 1)) trace.filesRead.add(place.file);
}

function placeOf(error: unknown, config: string): Place | undefined {
  const places = placesOf(error, config);
  const hasHeading = !String((Object(error) as Error).stack).startsWith('SyntaxError');
  const isPlaced = hasHeading || messageOf(error).includes('\nImported by ');
  if (isSyntaxError(error) && !isPlaced) return placeInJson(error) ?? placeInModule(error, config) ?? places[0];
  if (lacksImportAttribute(error)) return importsOf(config)?.bareJson[0] ?? places[0];
  const isUnresolved = String(codeOf(error)).startsWith('ERR_') && messageOf(error).includes(' imported from ');
  return (isUnresolved ? importsOf(config)?.missing[0] : undefined) ?? places[0];
}

function isSyntaxError(error: unknown): boolean {
  return (Object(error) as Error).name === 'SyntaxError';
}

/** Node names the JSON file that it could not require, but not the line. */
function placeInJson(error: unknown): Place | undefined {
  const file = /^(.+?\.json): /.exec(messageOf(error))?.[1];
  if (!file || !isFile(file)) return undefined;
  try {
    readData(file);
    // Only a comment or a trailing comma is wrong with it, which we would take and Node does not.
    const text = readText(file);
    return { file, ...positionAt(text, jsoncModule().offsetOfLeniency(text)) };
  } catch (fault) {
    if (!(fault instanceof LiftoffError)) throw fault;
    return placeOfOwn(fault);
  }
}

/** Node gives no place for a syntax error or a missing name in an ES module. One from `JSON.parse` or the like has its own. */
function placeInModule(error: unknown, config: string): Place | undefined {
  const [, specifier, name] = /module '(.+)' does not provide an export named '(.+)'/.exec(messageOf(error)) ?? [];
  if (name) return importsOf(config)?.names.find((each) => each.name === name && each.specifier === specifier);
  const top = /^ +at .*/m.exec(String((error as Error).stack))?.[0] ?? '';
  return top.includes('node:internal/modules') ? placeOfOwn(importsOf(config)?.syntaxError) : undefined;
}

function importsOf(config: string): Imported | undefined {
  return runtime.runsCompiledCode ? importedModule().importedBy(config) : undefined;
}

function placeOfOwn(error: LiftoffError | undefined): Place | undefined {
  return error?.path ? { file: error.path, line: error.line ?? 1, column: error.column ?? 1 } : undefined;
}
