// What `cosmiconfig` and `cosmiconfigSync` make. Each rule is written once, and the two differ in how they run it.
import path from 'node:path';
import { absolutePath } from '../../base/absolute-path';
import { LiftoffError } from '../../base/liftoff-error';
import { homeFolder } from '../../base/node/platform';
import { globalConfigFolder } from '../../base/node/standard-folders';
import { fork, runAsync, runSync, type Steps } from '../../base/steps';
import type {
  CosmiconfigResult as Result,
  Options,
  OptionsSync,
  PublicExplorer,
  PublicExplorerBase,
  PublicExplorerSync,
} from '../../base/types/explorer';
import { codeOf, messageOf } from '../../base/values';
import { childOf, exists, isFile, statOf } from '../../discover/folders';
import { GUEST } from '../../load/guest';
import { defaultLoaders, defaultLoadersSync } from './loaders';
import { rulesOf, type Rules } from './options';
import * as places from './places';
import { keyOf, readResult, readValue, resultOf, type Reading } from './read';
import { once, Walk, type Answers, type SearchPlan } from './walk';

export { defaultLoaders, defaultLoadersSync };

/** cosmiconfig goes on to the next place after any of these, even one from a script, an `$import` or `transform`. */
const PASSED_OVER: readonly unknown[] = ['ENOENT', 'EISDIR', 'ENOTDIR', 'EACCES'];

export function cosmiconfig(name: string, options?: Partial<Options>): PublicExplorer {
  const searchPlaces = places.getDefaultSearchPlaces(name);
  const rules = rulesOf(name, options, { searchPlaces, loaders: defaultLoaders });
  const { search, load, ...clearing } = explorerOf(name, rules, places.globalConfigSearchPlaces);
  return { search: (from) => runAsync(search(from)), load: (file) => runAsync(load(file)), ...clearing };
}

export function cosmiconfigSync(name: string, options?: Partial<OptionsSync>): PublicExplorerSync {
  const searchPlaces = places.getDefaultSearchPlacesSync(name);
  const rules = rulesOf(name, options, { searchPlaces, loaders: defaultLoadersSync });
  const { search, load, ...clearing } = explorerOf(name, rules, places.globalConfigSearchPlacesSync);
  return { search: (from) => runSync(search(from)), load: (file) => runSync(load(file)), ...clearing };
}

interface Explorer extends PublicExplorerBase {
  search: (from: unknown) => Steps<Result>;
  load: (file: unknown) => Steps<Result>;
}

function explorerOf(name: string, rules: Rules, globalPlaces: readonly string[]): Explorer {
  const reading: Reading = { ...rules, isFresh: !rules.cache };
  const plan = planOf(name, rules, reading, globalPlaces);
  const loaded: Answers = new Map();
  let walk = new Walk(plan);

  const readOnce = (key: string, read: () => Steps<Result>): Steps<Result> =>
    once(rules.cache ? loaded : (new Map() as Answers), key, function* () {
      return yield* transformed(rules, yield* read());
    });
  const clear = ({ loads = false, searches = false }): void => {
    if (loads) loaded.clear();
    if (searches) walk = new Walk(plan);
    reading.isFresh = true;
  };

  return {
    *search(from = '') {
      const start = absolutePath(from, 'search from');
      const { metaFile } = rules;
      const own = metaFile && (yield* readOnce('the meta file', () => readOwnKey(reading, metaFile)));
      if (own && !own.isEmpty) return own;
      if (!rules.cache) walk = new Walk(plan);
      return yield* walk.from(start);
    },
    *load(given) {
      const file = absolutePath(given, 'load');
      return yield* readOnce(file, () => readResult(reading, file));
    },
    clearLoadCache: () => clear({ loads: true }),
    clearSearchCache: () => clear({ searches: true }),
    clearCaches: () => clear({ loads: true, searches: true }),
  };
}

function planOf(name: string, rules: Rules, reading: Reading, globalPlaces: readonly string[]): SearchPlan {
  const filesAt = (folder: string, list: readonly string[]): string[] =>
    list.map((place) => path.join(folder, place)).filter(isFile);
  const stopDir = path.resolve(rules.stopDir ?? homeFolder());
  const isLast: Record<Rules['searchStrategy'], SearchPlan['isLast']> = {
    none: () => true,
    project: (folder) => ['package.json', 'package.yaml'].some((file) => exists(childOf(folder, file))),
    global: (folder) => folder === stopDir,
  };
  return {
    host: GUEST,
    filesIn: (folder) => (statOf(folder)?.isDirectory() ? filesAt(folder, rules.searchPlaces) : []),
    isLast: isLast[rules.searchStrategy],
    globalFiles: rules.searchStrategy === 'global' ? () => filesAt(globalConfigFolder(name), globalPlaces) : undefined,
    read: (file) => readPlace(rules, reading, file),
    notFound: () => transformed(rules, null),
  };
}

function* readPlace(rules: Rules, reading: Reading, file: string): Steps<{ answer: Result } | undefined> {
  try {
    const found = yield* readResult(reading, file);
    if (!found || (found.isEmpty && rules.ignoreEmptySearchPlaces)) return undefined;
    return { answer: yield* transformed(rules, found) };
  } catch (error) {
    const cause = error instanceof LiftoffError ? error.cause : error;
    if (!PASSED_OVER.includes(codeOf(cause))) throw error;
    const message = `Skipped ${file}: ${messageOf(cause)}`;
    GUEST.report('warning', new LiftoffError('LIFTOFF_UNUSED_CONFIG', message, { path: file, cause }));
    return undefined;
  }
}

function* readOwnKey(reading: Reading, metaFile: string): Steps<Result> {
  return resultOf(keyOf(yield* readValue(reading, metaFile), reading.packageProp), [metaFile]);
}

function* transformed({ transform }: Rules, found: Result): Steps<Result> {
  const result = yield* fork(
    () => transform(found) as Result,
    () => transform(found),
  );
  // A transform that spreads the result would lose what is not enumerable.
  const dependencies = found && Object.getOwnPropertyDescriptor(found, 'dependencies');
  if (dependencies && result?.filepath === found.filepath && !('dependencies' in result)) {
    Reflect.defineProperty(result, 'dependencies', dependencies);
  }
  return result;
}
