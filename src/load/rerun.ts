// Runs a config again, and after a failure notes every place where it may be mended.
import path from 'node:path';
import type { Context } from '../base/context';
import { isTypeScript } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import { nodeRequire } from '../base/node/require';
import { IS_NODE } from '../base/node/runtime';
import { fork, runSync, type Steps } from '../base/steps';
import { codeOf, isString, messageOf } from '../base/values';
import { foldersUp, stemOf } from '../discover/folders';
import { placesOfPackage } from '../discover/package-places';
import { isInPackages, isPathRequest } from '../discover/packages';
import { noteDependencies, reruns } from './dependencies';
import { isOurs, placesOf, requirersOf } from './errors/fault-place';
import { importOrRefuse, isJavaScriptModule } from './importing';
import { expectPackage } from './late-packages';

const typescriptModule = onDemand<typeof import('./doors/register')>(() => require('./doors/register'));

/** When a CommonJS file that an ES module imports throws, Node 20 also ends the process with an unhandled rejection. */
const LOSES_REJECTIONS = IS_NODE && process.versions.node.startsWith('20.');

/** `run` loads the config by `require`, once that has forgotten the config and its own files. */
export function* runAgain(context: Context, file: string, real: string, run: () => Steps<unknown>): Steps<unknown> {
  const files = new Set([real]);
  noteDependencies(nodeRequire.cache[real], files);
  for (const each of files) delete nodeRequire.cache[each];
  reruns.latest.delete(real);
  const before = new Set(Object.keys(nodeRequire.cache));
  try {
    if (!isJavaScriptModule(real)) {
      if (reruns.failed.has(real)) typescriptModule().takeFromNode([...reruns.failed].filter(isJavaScriptModule));
      return yield* run();
    }
    reruns.latest.set(real, yield* importAgain(context, file, real));
    return reruns.latest.get(real);
  } catch (error) {
    const loaded = Object.keys(nodeRequire.cache).filter((each) => !before.has(each) && !isOurs(each));
    noteFailure(context, real, error, loaded);
    throw error;
  }
}

/** Node keeps an ES module for ever, a failed one too. So after a failure our own linker takes the project's over. */
function* importAgain(context: Context, file: string, real: string): Steps<unknown> {
  if (LOSES_REJECTIONS) reruns.failed.add(real);
  if (!reruns.failed.has(real)) return yield* importOrRefuse(file, real, true);
  const exported = yield* fork(
    () => runSync(importOrRefuse(file, real, true)),
    () => typescriptModule().importPastNode(real, reruns.failed),
  );
  noteDependencies(nodeRequire.cache[real], context.trace.filesRead);
  return exported;
}

export function noteFailure({ trace }: Context, config: string, error: unknown, loaded: readonly string[]): void {
  if (!IS_NODE) return;
  const places = placesOf(error, config);
  const requirers = requirersOf(error).filter((file) => !loaded.includes(file));
  const unparsed = /^(.+?\.json): /.exec(messageOf(error))?.[1] ?? [];
  const named = [config, ...places.map(({ file }) => file), ...requirers.slice(0, 1), ...loaded, unparsed].flat();
  const own = named.filter((file) => file === config || !isInPackages(file));
  const { files, missing } = typescriptModule().importedBy(own, places);
  // The first place may be in a package, which a new install can mend.
  for (const file of [...files, ...places.slice(0, 1).map(({ file }) => file)]) trace.filesRead.add(file);
  // A script shares its ES modules with the tool, so they stay with Node if all of them are known to have finished.
  const mayHaveFailed = (file: string): boolean => isJavaScriptModule(file) && !nodeRequire.cache[file]?.loaded;
  if ([...files].some(mayHaveFailed)) for (const file of files) reruns.failed.add(file);
  if (isTypeScript(config)) {
    for (const folder of foldersUp(path.dirname(config))) trace.sought.add(path.join(folder, 'tsconfig'));
  }
  const { path: unopened } = Object(error) as { path?: unknown };
  if (codeOf(error) === 'ENOENT' && isString(unopened)) trace.sought.add(stemOf(path.resolve(unopened)));

  const unfound = codeOf(error) === 'MODULE_NOT_FOUND' ? /^Cannot find module '(.+)'/.exec(messageOf(error))?.[1] : '';
  if (unfound && !isPathRequest(unfound)) expectPackage(unfound);
  const requests = unfound ? [...missing, { specifier: unfound, file: requirers[0] ?? config }] : missing;
  for (const { specifier, file } of requests) {
    // A file may come with another extension than the import has, or as a folder's index.
    const paths = typescriptModule().pathsFor(specifier, file);
    const stems = paths.flatMap((each) => [each + path.sep, stemOf(each)]);
    const inPackages = isPathRequest(specifier) ? [] : placesOfPackage(specifier, path.dirname(file));
    for (const each of [...stems, ...inPackages]) trace.sought.add(each);
  }
}
