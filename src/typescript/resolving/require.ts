// What CommonJS means by a specifier. The order is that of an ES module: an alias or a source, Node, and then a guess.
import Module from 'node:module';
import path from 'node:path';
import { isTypeScript } from '../../base/extensions';
import { codeOf } from '../../base/values';
import { isFile, statOf } from '../../discover/folders';
import { ownership } from '../ownership';
import { guess, guessInProject, preferSource, sourceOrAlias } from './source';

type Parent = (NodeJS.Module & { runtime?: unknown }) | null | undefined;
type ResolveFilename = (request: string, parent: Parent, isMain?: boolean, options?: { paths?: unknown }) => string;

/** For a file that we compiled. `askNode` is that file's own `require.resolve`. */
export function resolveRequire(specifier: string, importer: string, askNode: (specifier: string) => string): string {
  if (Module.isBuiltin(specifier)) return specifier;
  return (
    sourceOrAlias(specifier, importer) ??
    orElse(
      () => preferSource(askNode(specifier), specifier, importer),
      () => guess(specifier, importer, 'require'),
    )
  );
}

/** Gives those rules to the files that we compiled, and the guesses to the project's JavaScript under them. */
export function adjustRequireResolution(): void {
  const target = Module as unknown as { _resolveFilename: ResolveFilename };
  const next = target._resolveFilename.bind(Module);
  target._resolveFilename = (request, parent, ...rest) => {
    const importer = parent?.filename ?? '';
    const askNode = (specifier: string): string => {
      const file = next(specifier, parent, ...rest);
      const isForOtherLoader = isTypeScript(importer) && !parent?.runtime;
      if (!isTypeScript(file) || isTypeScript(specifier) || isForOtherLoader) return file;
      return hiddenBy(file, (folder) => next(folder, parent, ...rest)) ?? file;
    };
    if (rest[1]?.paths) return askNode(request);
    const forHelper = (): string | undefined =>
      ownership.isHelper(importer) ? guessInProject(request, importer) : undefined;
    // The linker asks for the file that it has chosen, which must not be taken for its source.
    const isOpen = parent?.runtime && !(path.isAbsolute(request) && isFile(request));
    const file = isOpen ? resolveRequire(request, importer, askNode) : orElse(() => askNode(request), forHelper);
    ownership.noteRequest(file, importer);
    return file;
  };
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
