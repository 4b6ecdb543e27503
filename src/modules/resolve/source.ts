// The answers to a specifier that are not Node's: tsc's, which may come before Node's, and our guesses, which come last.
import path from 'node:path';
import { isTypeScript } from '../../base/extensions';
import { nodesNameFor } from '../../discover/module-kind';
import { isInPackages, isPathRequest } from '../../discover/packages';
import { tsconfigFor } from '../../typescript/tsconfig/find';
import { firstThatRuns, otherCandidates, packageCandidates, tscCandidates } from './candidates';
import { guessInPackages } from './package';

/** What TypeScript means whatever Node would find: an alias, or the source beside what was built from it. */
export function sourceOrAlias(specifier: string, importer: string): string | undefined {
  if (!isTypeScript(importer)) return undefined;
  const aliased = firstIn(aliasTargets(specifier, importer), inTscOrder, importer);
  if (aliased) return aliased;
  const source = firstIn(pathTarget(specifier, importer), inTscOrder, importer);
  return source && isTypeScript(source) ? source : undefined;
}

/** What a specifier may mean where Node finds nothing. A guess at an alias must not hide a package. */
export function guess(specifier: string, importer: string, way: 'import' | 'require'): string | undefined {
  const inPackages = (): string | undefined => guessInPackages(specifier, importer, way);
  if (isPathRequest(specifier)) return guessInProject(specifier, importer) ?? inPackages();
  return firstIn(aliasTargets(specifier, importer), inTscOrder) ?? inPackages() ?? guessInProject(specifier, importer);
}

/** What a path or an alias may mean where Node finds nothing. */
export function guessInProject(specifier: string, importer: string): string | undefined {
  const targets = [...aliasTargets(specifier, importer), ...pathTarget(specifier, importer)];
  return (
    firstIn(targets, inTscOrder, importer) ??
    firstIn(targets, otherCandidates, importer) ??
    firstIn(targets, inTscOrder)
  );
}

/** A `#name` that Node leads to `x.js` leads tsc to `x.ts`. */
export function preferSource(file: string, specifier: string, importer: string): string {
  return (specifier.startsWith('#') ? sourceOrAlias(file, importer) : undefined) ?? file;
}

function inTscOrder(target: string): Iterable<string> {
  return isInPackages(target) ? packageCandidates(target) : tscCandidates(target);
}

/** `config.ts` may import a `config.js` beside it, and then does not mean itself. */
function firstIn(
  targets: readonly string[],
  candidatesOf: (target: string) => Iterable<string>,
  except?: string,
): string | undefined {
  for (const target of targets) {
    const file = firstThatRuns(candidatesOf(target), except);
    if (file) return nodesNameFor(file);
  }
  return undefined;
}

function pathTarget(specifier: string, importer: string): string[] {
  return isPathRequest(specifier) ? [asWritten(path.resolve(path.dirname(importer), specifier), specifier)] : [];
}

function aliasTargets(specifier: string, importer: string): string[] {
  if (isPathRequest(specifier) && !path.isAbsolute(specifier)) return [];
  const targets = tsconfigFor(importer)?.matchPaths(specifier) ?? [];
  return targets.map((target) => asWritten(path.resolve(target), specifier));
}

/** `./lib/`, `.` and `..` can only be folders. */
function asWritten(target: string, specifier: string): string {
  const isFolder = ['', '.', '..'].includes(specifier.slice(specifier.lastIndexOf('/') + 1));
  return isFolder ? path.join(target, path.sep) : target;
}
