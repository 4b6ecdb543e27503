// What a specifier means in the file of a row, by the rules that this file has.
import Module from 'node:module';
import path from 'node:path';
import { isTypeScript } from '../../base/extensions';
import { isUnparsedManifest } from '../../base/node/error-codes';
import { STAND_IN } from '../../base/node/require';
import { rememberedValue } from '../../base/remembered';
import { codeOf } from '../../base/values';
import { isPathRequest } from '../../discover/packages';
import { isLoadingFresh } from '../graph/loads';
import { isUnderTypeScript, type Row, type Way } from '../graph/table';
import { resolveAsNode, resolveImport, type Target } from './import';
import { resolvePastNode } from './package';
import { resolveRequire } from './require';
import { sourceOrAlias } from './source';

/** Looking ahead asks first, and linking asks again. A file that is missing may be made in between. */
const found = rememberedValue(() => new Map<string, Target>());

/** Where a file's import leads. With `isFresh`, it does not trust what Node remembers of a package.json. */
export function resolveFor(row: Row, specifier: string, way: Way, isFresh = isLoadingFresh()): Target {
  // A name means the same to all the files of a folder, where a path never means its own importer.
  const from = isPathRequest(specifier) ? row.file : path.dirname(row.file) + isTypeScript(row.file);
  const key = `${from}\n${way} ${row.rules} ${isFresh} ${specifier}`;
  const target = found().get(key) ?? resolveAnew(row, specifier, way, isFresh);
  if (!target.error) found().set(key, target);
  return target;
}

function resolveAnew(row: Row, specifier: string, way: Way, isFresh: boolean): Target {
  if (way === 'import') {
    const file = isFresh && !sourceOrAlias(specifier, row.file) && resolvePastNode(specifier, row.file, way);
    if (file) return { file, suffix: '' };
    return isUnderTypeScript(row) ? resolveImport(specifier, row.file) : resolveAsNode(specifier, row.file);
  }
  const askNode = (name: string): string =>
    Module.createRequire(path.join(path.dirname(row.file), STAND_IN)).resolve(name);
  try {
    return { file: resolveRequire(specifier, row, askNode, isFresh), suffix: '' };
  } catch (error) {
    if (codeOf(error) === undefined && !isUnparsedManifest(error)) throw error;
    return { error: error as Error, suffix: '' };
  }
}
