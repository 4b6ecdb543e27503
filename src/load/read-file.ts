import path from 'node:path';
import type { Context } from '../base/context';
import { entryFor, isPlainJavaScript, isTypeScript } from '../base/extensions';
import { LiftoffError } from '../base/liftoff-error';
import { onDemand } from '../base/node/on-demand';
import { HAS_NODES_LOADER, nodeRequire } from '../base/node/require';
import { settled } from '../base/settled';
import type { Steps } from '../base/steps';
import type { FoundFile } from '../discover/config-files';
import { isFile, readIfReachable, realPathOf } from '../discover/folders';
import { packageScopeOf, readManifest } from '../discover/manifest';
import { mayLoadOthers } from '../discover/stands-alone';
import { loadError } from './errors/load-error';
import { defaultOf } from './script-value';

const scriptModule = onDemand(() => import('./script'));
const loadersModule = onDemand(() => import('./loaders'));
const scriptErrorModule = onDemand(() => import('./errors/script-error'));
const dataKindModule = onDemand(() => import('./data-kind'));

/** Turns one file into its value, whatever its language. Loader modules are resolved from `cwd`. */
export function* readFile(context: Context, found: FoundFile, cwd: string): Steps<unknown> {
  const { path: file, extensions } = found;
  context.trace.filesRead.add(file);
  const mayNeedLoader = entryFor(file, extensions) ?? isTypeScript(file);
  const advice = mayNeedLoader ? loadersModule().registerLoader(context, { path: file, extensions }, cwd) : undefined;
  let isScript = false;
  try {
    isScript = isPlainJavaScript(file, extensions) || !dataKindModule().isData(found);
    if (!isScript) return yield* settled(dataKindModule().readDataFile(found), file, file);
    if (needsNoGraph(context, file)) return yield* settled(defaultOf(nodeRequire(file), file), file, file);
    return yield* scriptModule().runModule(context, file);
  } catch (cause) {
    if (isScript && context.reload) scriptErrorModule().noteWhereToMend(context, file, cause);
    throw isScript ? scriptErrorModule().scriptError(file, cause, advice) : loadError(file, cause, advice);
  }
}

/** CommonJS that loads nothing, for a tool that cannot watch it, is simply required. A reload can still replace it. */
function needsNoGraph({ tool, reload }: Context, file: string): boolean {
  const isSimple = HAS_NODES_LOADER && !tool.settings && !reload;
  if (!isSimple || process.env.NODE_DEBUG || !isCommonJs(file)) return false;
  const text = readIfReachable(file);
  return !mayLoadOthers(text) && text.includes('exports') && !text.replaceAll('exports', '').includes('export');
}

/** Node would remember the failure of an ES module, and only the graph can get past that. */
function isCommonJs(file: string): boolean {
  if (!isFile(file)) return false;
  if (!file.endsWith('.js')) return file.endsWith('.cjs');
  const scope = packageScopeOf(path.dirname(realPathOf(file)));
  return !scope || readManifest(scope, () => undefined).type !== 'module';
}

/** Reading the keys of what a script exports runs its getters, and so may fail as the script itself can. */
export function blamingGetters<T>(file: string, readKeys: () => T): T {
  try {
    return readKeys();
  } catch (cause) {
    throw cause instanceof LiftoffError ? cause : scriptErrorModule().scriptError(file, cause);
  }
}
