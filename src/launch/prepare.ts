import { usedKeysIn, type Context } from '../base/context';
import { onDemand } from '../base/node/on-demand';
import type { Steps } from '../base/steps';
import type { Env, Place, PrepareOptions } from '../base/types/options';
import { toList } from '../base/values';
import type { Configs } from '../config/configs';
import { findEach } from '../discover/config-files';
import { startingFolder } from '../discover/folders';
import { locateProject } from '../discover/project';
import type { Launch } from '../settings/resolution';

const configsModule = onDemand(() => import('../config/configs'));
const resolveModule = onDemand(() => import('../settings/resolve'));

/** A launch's config files, and its settings if the tool declares any. */
export interface Gathered {
  configs?: Configs | undefined;
  /** Only for a tool with settings. */
  launch?: Launch;
  failure?: { error: unknown } | undefined;
}

/** The whole of `prepare`: discover, load and merge. */
export function* prepare(context: Context, options: PrepareOptions): Steps<Env> {
  const gathered = yield* gather(context, options);
  if (gathered.failure) throw gathered.failure.error;
  return assemble(context, options, gathered);
}

/** The same for `explain`, which shows a launch that failed as far as it got. */
export function* prepareDespiteFailure(context: Context, options: PrepareOptions): Steps<Gathered & { env: Env }> {
  const gathered = yield* gather(context, options);
  return { ...gathered, env: assemble(context, options, gathered) };
}

function* gather(given: Context, options: PrepareOptions): Steps<Gathered> {
  const context = options.reload ? { ...given, reload: new WeakSet() } : given;
  const { settings, configFiles } = context.tool;
  if (settings) return yield* gatherSettings(context, options);
  const isWanted = Array.isArray(configFiles) && usedKeysIn(options)?.length !== 0;
  return isWanted ? yield* gatherConfigFiles(context, configFiles as Place[], options) : {};
}

function* gatherSettings(context: Context, options: PrepareOptions): Steps<Gathered> {
  const launch = yield* resolveModule().launchSettings(context, options);
  return { configs: launch.resolution.configs, failure: launch.resolution.failure, launch };
}

function* gatherConfigFiles(context: Context, places: readonly Place[], options: PrepareOptions): Steps<Gathered> {
  try {
    const start = startingFolder(options);
    const files = findEach(context, places, start, options.configPath);
    if (files.some(Boolean)) return { configs: yield* configsModule().loadConfigFiles(context, files, start) };
    return {
      configs: { paths: files.map(() => null), values: files.map(() => ({})), preload: [], configPath: undefined },
    };
  } catch (error) {
    return { failure: { error } };
  }
}

function assemble(context: Context, options: PrepareOptions, { configs, launch }: Gathered): Env {
  const { tool } = context;
  const project = locateProject(context, options, configs?.configPath, launch?.resolution.mainSearch);
  const { local } = project;
  const env: Env = {
    cwd: project.cwd,
    preload: toList(options.preload || []).concat(configs?.preload ?? []),
    completion: options.completion,
    configNameSearch: tool.configName ? Object.keys(tool.extensions).map((suffix) => tool.configName + suffix) : [],
    configPath: project.configPath,
    configBase: project.configBase,
    modulePath: local?.entry,
    modulePackage: local?.entry ? local.manifest : {},
    configFiles: (configs?.paths ?? []) as Env['configFiles'],
    config: (configs?.values ?? []) as Env['config'],
  };
  if (!launch) return env;
  resolveModule().launches.set(env, launch);
  const { combined } = launch.resolution;
  return Object.assign(env, { settings: combined?.values, origins: combined?.origins });
}
