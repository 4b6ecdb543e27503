// An explorer's options: the defaults, then the tool's, then those of the user's own `.config/config.*`.
import path from 'node:path';
import { LiftoffError } from '../../base/liftoff-error';
import { onDemand } from '../../base/node/on-demand';
import { runSync } from '../../base/steps';
import type { Options } from '../../base/types/explorer';
import { codeOf, isStringList } from '../../base/values';
import { exists, isFile } from '../../discover/folders';
import { defaultLoadersSync } from './loaders';
import { RC_ENDINGS } from './places';
import { keyOf, loaderFor, readValue } from './read';

const invalidOptionsModule = onDemand(() => import('../../base/invalid-options'));

export interface Rules extends Options {
  packageProp: string | string[];
  /** The user's `.config/config.*`, where the tool's key comes before any search. */
  metaFile: string | undefined;
}

/** cosmiconfig has no loader for these, so a tool's `default` loader comes before ours. */
const ADDED = ['.tsx', '.jsonc', '.json5', '.toml', '.ini'];

type Defaults = Pick<Options, 'loaders' | 'searchPlaces'>;

export function rulesOf(name: string, given: Partial<Options> | undefined, defaults: Defaults): Rules {
  const tools = withoutUnset(given);
  const fallback = tools.loaders?.default;
  const metaFile = findMetaFile();
  const rules: Rules = {
    ...defaults,
    packageProp: name,
    ignoreEmptySearchPlaces: true,
    cache: true,
    mergeImportArrays: true,
    mergeSearchPlaces: true,
    searchStrategy: tools.stopDir ? 'global' : 'none',
    transform: (result) => result,
    ...tools,
    loaders: {
      ...defaults.loaders,
      ...(fallback && Object.fromEntries(ADDED.map((each) => [each, fallback]))),
      ...tools.loaders,
    },
    metaFile,
  };
  check(rules);
  if (metaFile) Object.assign(rules, usersOptions(metaFile, name, rules));
  for (const place of rules.searchPlaces) loaderFor(rules.loaders, place, 'LIFTOFF_INVALID_OPTION');
  return rules;
}

function check({ searchStrategy, stopDir, searchPlaces }: Options): void {
  const refuse = (option: string, expected: string, value: unknown): never => {
    throw invalidOptionsModule().invalidOption(option, expected, value);
  };
  if (!['none', 'project', 'global'].includes(searchStrategy)) {
    refuse('searchStrategy', '"none", "project" or "global"', searchStrategy);
  }
  if (stopDir && searchStrategy !== 'global') refuse('searchStrategy', '"global" with a stopDir', searchStrategy);
  if (!isStringList(searchPlaces)) refuse('searchPlaces', 'a list of strings', searchPlaces);
}

function findMetaFile(): string | undefined {
  if (!exists('.config')) return undefined;
  return RC_ENDINGS.slice(1)
    .map((ending) => path.resolve('.config', `config${ending}`))
    .find(isFile);
}

function usersOptions(file: string, name: string, rules: Rules): Partial<Options> {
  const users = withoutUnset(keyOf(valueOf(file, rules), 'cosmiconfig') as Partial<Options> | undefined);
  const { searchPlaces = [], mergeSearchPlaces = true } = users;
  const refuse = (problem: string): never => {
    throw new LiftoffError('LIFTOFF_INVALID_OPTION', `${file}: ${problem}`, { path: file });
  };
  if (users.loaders || users.searchStrategy) refuse('only the tool can set "loaders" and "searchStrategy".');
  if (!isStringList(searchPlaces)) refuse('"searchPlaces" must be a list of strings.');
  const own = searchPlaces.map((place) => place.replace('{name}', () => name));
  return { ...users, searchPlaces: users.searchPlaces && !mergeSearchPlaces ? own : [...own, ...rules.searchPlaces] };
}

/** An explorer is made at once, so a script that awaits can give it no options. A search still reads the tool's key. */
function valueOf(file: string, rules: Rules): unknown {
  try {
    return runSync(readValue({ ...rules, loaders: defaultLoadersSync, isFresh: false }, file));
  } catch (error) {
    if (codeOf(error) === 'LIFTOFF_ASYNC_REQUIRED') return undefined;
    throw error;
  }
}

function withoutUnset(options: Partial<Options> | undefined): Partial<Options> {
  return Object.fromEntries(Object.entries(options ?? {}).filter(([, value]) => value != null));
}
