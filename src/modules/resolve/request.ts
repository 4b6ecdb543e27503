// What a specifier means in the file of a row, by the rules that this file has.
import Module from 'node:module';
import path from 'node:path';
import { isTypeScript } from '../../base/extensions';
import { STAND_IN } from '../../base/node/require';
import { isUnparsedManifest } from '../../base/node/error-codes';
import { codeOf } from '../../base/values';
import { isRunByUs, type Load, type Way } from '../graph/table';
import { resolveAsNode, resolveImport, type Target } from './import';
import { resolvePastNode } from './package';
import { resolveForJavaScript, resolveRequire } from './require';
import { sourceOrAlias } from './source';

/** With `isFresh`, as under a reload, it does not trust what Node remembers of a package.json. */
export function resolveFor(
  load: Load,
  specifier: string,
  way: Way,
  isFresh = load.config?.freshFrom !== undefined,
): Target {
  const { file: importer, isUnderTypeScript } = load;
  const file = isFresh && !sourceOrAlias(specifier, importer) ? resolvePastNode(specifier, importer, way) : undefined;
  if (file) return { file, suffix: '' };
  if (way === 'import') return (isUnderTypeScript ? resolveImport : resolveAsNode)(specifier, importer);
  const askNode = Module.createRequire(path.join(path.dirname(importer), STAND_IN)).resolve;
  try {
    const isCompiled = isUnderTypeScript && (isTypeScript(importer) || isRunByUs(load));
    return {
      file: isCompiled ? resolveRequire(specifier, importer, askNode) : resolveForJavaScript(specifier, load, askNode),
      suffix: '',
    };
  } catch (error) {
    if (codeOf(error) === undefined && !isUnparsedManifest(error)) throw error;
    return { error: error as Error, suffix: '' };
  }
}
