import type { Configs } from './config/configs';
import type { Context } from './context';
import { findPlace } from './discover/config-files';
import { startingFolder } from './discover/folders';
import { locateProject } from './discover/project';
import * as lazy from './lazy';
import type { Steps } from './steps';
import type { Env, Place, PrepareOptions } from './types';
import { toList } from './values';

/** The whole of `prepare`: discover, load and merge. */
export function* buildEnvironment(context: Context, options: PrepareOptions): Steps<Env> {
  if (context.tool.settings) return yield* lazy.settings().environmentWithSettings(context, options);
  const places = Array.isArray(context.tool.configFiles) ? (context.tool.configFiles as Place[]) : [];
  const configs = places.length > 0 ? yield* configsAt(context, places, startingFolder(options)) : undefined;
  return assembleEnvironment(context, options, configs);
}

function* configsAt(context: Context, places: readonly Place[], start: string): Steps<Configs> {
  const files = places.map((place) => findPlace(context, place, start));
  if (files.some(Boolean)) return yield* lazy.configs().loadConfigFiles(context, files, start);
  return { paths: files.map(() => null), values: files.map(() => ({})), preload: [], configPath: undefined };
}

export function assembleEnvironment(context: Context, options: PrepareOptions, configs?: Configs): Env {
  const { cwd, configPath, configBase, local } = locateProject(context, options, configs?.configPath);
  return {
    cwd,
    preload: [...toList(options.preload || []), ...(configs?.preload ?? [])],
    completion: options.completion,
    configNameSearch: Object.keys(context.tool.extensions).map((extension) => context.tool.configName + extension),
    configPath,
    configBase,
    modulePath: local?.entry,
    modulePackage: local?.entry ? local.manifest : {},
    configFiles: (configs?.paths ?? []) as Env['configFiles'],
    config: (configs?.values ?? []) as Env['config'],
  };
}
