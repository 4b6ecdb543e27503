// What CommonJS means by a specifier. The order is that of an ES module: an alias or a source, Node, and then a guess.
import Module from 'node:module';
import path from 'node:path';
import { isTypeScript } from '../../base/extensions';
import { codeOf } from '../../base/values';
import { statOf } from '../../discover/folders';
import { isInPackages } from '../../discover/packages';
import { isRunByUs, isUnderTypeScript, type Row } from '../graph/table';
import { resolvePastNode } from './package';
import { guess, guessInProject, preferSource, sourceOrAlias } from './source';

/** The `require.resolve` of the importer, without our hook. */
type AskNode = (specifier: string) => string;

export function resolveRequire(specifier: string, importer: Row, askNode: AskNode, isFresh: boolean): string {
  const { file, runner } = importer;
  if (Module.isBuiltin(specifier)) return specifier;
  const byNode = (): string =>
    (isFresh && resolvePastNode(specifier, file, 'require')) || asIfUnhooked(specifier, importer, askNode);
  if (!isUnderTypeScript(importer)) return byNode();
  // The JavaScript that Node runs under a TypeScript config gets only the guesses.
  const isCompiled = isRunByUs(importer) || (isTypeScript(file) && !runner);
  if (!isCompiled) return orElse(byNode, () => (isInPackages(file) ? undefined : guessInProject(specifier, file)));
  const source = sourceOrAlias(specifier, file);
  return (
    source ??
    orElse(
      () => preferSource(byNode(), specifier, file),
      () => guess(specifier, file, 'require'),
    )
  );
}

/** Node's answer as it would be without our entries in `require.extensions`, wherever it had one. */
export function asIfUnhooked(specifier: string, importer: Row, askNode: AskNode): string {
  const file = askNode(specifier);
  const isForNeighbour = isTypeScript(importer.file) && !isRunByUs(importer);
  if (!isTypeScript(file) || isTypeScript(specifier) || isForNeighbour) return file;
  return hiddenBy(file, askNode) ?? file;
}

function orElse(resolve: () => string, otherwise: () => string | undefined): string {
  try {
    return resolve();
  } catch (error) {
    const file = codeOf(error) === undefined ? undefined : otherwise();
    if (file) return file;
    throw error;
  }
}

/** With `.ts` among `require.extensions`, `lib.ts` hides the `lib/index.js` that Node would have found. */
function hiddenBy(file: string, resolve: (folder: string) => string): string | undefined {
  const folder = file.slice(0, -path.extname(file).length);
  if (!statOf(folder)?.isDirectory()) return undefined;
  try {
    const index = resolve(`${folder}/`);
    return isTypeScript(index) ? undefined : index;
  } catch (error) {
    if (codeOf(error) === 'MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}
