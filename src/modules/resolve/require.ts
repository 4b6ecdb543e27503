// What CommonJS means by a specifier. The order is that of an ES module: an alias or a source, Node, and then a guess.
import Module from 'node:module';
import path from 'node:path';
import { isTypeScript } from '../../base/extensions';
import { codeOf } from '../../base/values';
import { isFile, statOf } from '../../discover/folders';
import { isInPackages } from '../../discover/packages';
import { loads, type Load } from '../graph/table';
import { resolvePastNode } from './package';
import { guess, guessInProject, preferSource, sourceOrAlias } from './source';

type AskNode = (specifier: string) => string;

/** For a file that we compiled. `askNode` is that file's own `require.resolve`. */
export function resolveRequire(specifier: string, importer: string, askNode: AskNode): string {
  if (Module.isBuiltin(specifier)) return specifier;
  return (
    sourceOrAlias(specifier, importer) ??
    orElse(
      () => preferSource(askNode(specifier), specifier, importer),
      () => guess(specifier, importer, 'require'),
    )
  );
}

/** The project's JavaScript under a TypeScript config gets the guesses. */
export function resolveForJavaScript(specifier: string, importer: Load, askNode: AskNode): string {
  const isHelper = importer.isUnderTypeScript && !isInPackages(importer.file);
  return orElse(
    () => askNode(specifier),
    () => (isHelper ? guessInProject(specifier, importer.file) : undefined),
  );
}

/** The answer to any `require` or `require.resolve` in the process. `options` are those of the latter. */
export function resolveRequest(
  request: string,
  parent: NodeJS.Module,
  next: AskNode,
  options?: { paths?: unknown },
): string {
  const importer = loads.rowOf(parent.filename);
  const isCompiled = 'runtime' in parent;
  const askNode = (specifier: string): string => {
    const isReloaded = importer.config?.freshFrom !== undefined && !options?.paths;
    const file = (isReloaded && resolvePastNode(specifier, importer.file, 'require')) || next(specifier);
    const isForOtherLoader = isTypeScript(importer.file) && !isCompiled;
    if (!isTypeScript(file) || isTypeScript(specifier) || isForOtherLoader) return file;
    return hiddenBy(file, next) ?? file;
  };
  if (options?.paths) return askNode(request);
  // The linker asks for the file that it has chosen, which must not be taken for its source.
  const isOpen = isCompiled && importer.isUnderTypeScript && !(path.isAbsolute(request) && isFile(request));
  return isOpen ? resolveRequire(request, importer.file, askNode) : resolveForJavaScript(request, importer, askNode);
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
