import path from 'node:path';
import { usedKeysIn, type Context, type Report } from '../base/context';
import { LiftoffError } from '../base/liftoff-error';
import { onDemand } from '../base/node/on-demand';
import { copyOfVariables, isNullDevice } from '../base/node/platform';
import { under } from '../base/node/variables';
import type { Steps } from '../base/steps';
import type { PrepareOptions, Tool, Variables } from '../base/types/options';
import type { Situation } from '../base/types/settings';
import { isPlainObject, isString, toList } from '../base/values';
import { exists, startingFolder, statOf } from '../discover/folders';
import { declaredSettings } from './declaring/declaration';
import { variableFor } from './declaring/names';
import { readBaseDotenvs, readProfileDotenvs, type Environment } from './files/dotenv';
import { findPlaces } from './files/places';
import { profilesIn, profilesOf } from './profiles';
import { loadSettingsFiles } from './files/read';
import { referencesIn } from './interpolation/references';
import { fileLayers } from './layers/file-layers';
import { defaultLayer, flagLayer, variableLayer } from './layers/flat-layers';
import type { Stray } from './layers/layer';
import { overridesLayer } from './layers/tree-layer';
import { hasSecrets, noteResolution, type Launch, type SettingsRequest, type Resolution } from './resolution';
import { checkTogether, combine } from './values/combine';
import type { Combined } from './values/combined';

const problemsModule = onDemand(() => import('./reports/problems'));
const profilesModule = onDemand(() => import('./layers/unknown-profiles'));
const redactModule = onDemand(() => import('./reports/redact'));

function requestOf({ configName }: Tool, options: PrepareOptions): SettingsRequest {
  const { overrides } = options;
  if (!isPlainObject(overrides ?? {})) {
    throw new LiftoffError(
      'LIFTOFF_INVALID_ARGUMENT',
      'The overrides must be a plain object, with a key for each setting.',
    );
  }
  const cwd = startingFolder({ cwd: options.cwd });
  const standIn = options.variables && asTexts(options.variables);
  return {
    start: !configName && isNullDevice(options.configPath) ? cwd : startingFolder(options),
    cwd,
    configPath: isString(options.configPath) && options.configPath ? path.resolve(options.configPath) : undefined,
    flags: { ...options.flags },
    overrides: { ...overrides },
    keys: usedKeysIn(options),
    profiles: options.profiles == null ? undefined : profilesIn(toList(options.profiles).join()),
    variables: standIn ?? copyOfVariables(),
    standIn,
  };
}

/** As `process.env` would hold them. */
function asTexts(variables: Variables): Variables {
  const set = Object.entries(variables).filter(([, value]) => value !== undefined);
  return Object.fromEntries(set.map(([name, value]) => [name, String(value)]));
}

/** The settings of a `prepare`, with what later methods need to know of it. */
export function* launchSettings(context: Context, options: PrepareOptions): Steps<Launch> {
  const startedAt = Date.now();
  const request = requestOf(context.tool, options);
  const warnings: string[] = [];
  const report: Report = (event, ...args) => {
    if (event === 'warning') warnings.push((args[0] as Error).message);
    context.report(event, ...args);
  };
  if (options.cwd && !statOf(request.cwd)?.isDirectory())
    report('warning', warningsModule().missingFolder(request.cwd));
  const resolution = yield* resolveSettings({ ...context, report }, request);
  if (request.profiles?.length && request.keys?.length !== 0)
    profilesModule().warnOfUnknownProfiles({ ...context, report }, resolution);
  return { context, request, startedAt, warnings, resolution };
}

/** Works out the settings. A failure is part of the result, so that `explain` can show how far it got. */
export function resolveSettings(context: Context, request: SettingsRequest): Steps<Resolution> {
  return under(request.standIn, resolveLayers({ ...context, expanded: { characters: 0 } }, request));
}

function* resolveLayers(given: Context, request: SettingsRequest): Steps<Resolution> {
  const { start, cwd, keys } = request;
  const { tool } = given;
  // Other resolutions may begin meanwhile, and what this one reports must lose its own secrets.
  const report: Report = (event, ...args) => {
    noteResolution(tool, reached);
    given.report(event, ...args);
  };
  const context = { ...given, report };
  const settings = declaredSettings(tool);
  const reached: Resolution = { environment: { process: request.variables, dotenvs: [] }, recalled: context.recalled };
  noteResolution(tool, reached);
  try {
    reached.overrides = overridesLayer(settings, cwd, request.overrides);
    if (keys?.length === 0) return { ...reached, ...withNothingRead(request) };
    // A watcher must hear of the file's return.
    if (request.configPath) context.trace.sought.add(request.configPath);
    if (request.configPath && tool.configName && !exists(request.configPath))
      context.report('warning', warningsModule().missingConfig(request.configPath));
    const { slots, root, mainSearch } = findPlaces(context, start, request.configPath);
    Object.assign(reached, { root, mainSearch });

    const prefix = variableFor(tool, '');
    const inherited = request.inherited?.filter((dotenv) => path.dirname(dotenv.path) !== root) ?? [];
    const base: Environment = {
      process: request.variables,
      dotenvs: [...inherited, ...readBaseDotenvs(context, root, start)],
    };
    const situation: Situation = { cwd, profiles: request.profiles ?? profilesOf(context, `${prefix}ENV`, base) };
    const environment = {
      ...base,
      dotenvs: [...base.dotenvs, ...readProfileDotenvs(context, situation.profiles, root, start)],
    };
    Object.assign(reached, { environment, profiles: situation.profiles });

    const { configs, families, hasFunction } = yield* loadSettingsFiles(context, settings, slots, situation);
    Object.assign(reached, { configs, files: { slots, families, hasFunction } });

    const layers = [
      defaultLayer(settings, root),
      ...families.flatMap((family) => fileLayers(context, settings, family, situation.profiles)),
    ];
    // If a source fails, the secrets in the layers so far must be hidden in its error.
    reached.layers = layers;
    for (const source of tool.sources ?? []) {
      layers.push(...(yield* sourcesModule().sourceLayers(context, settings, source, situation, root)));
    }
    for (const { path: dotenv, variables, unread } of environment.dotenvs) {
      layers.push(variableLayer(settings, path.dirname(dotenv), { variables, prefix, dotenv, unread }));
    }
    layers.push(variableLayer(settings, cwd, { variables: environment.process, prefix }));
    layers.push(flagLayer(settings, cwd, request.flags), reached.overrides);

    const combined: Combined = { entries: [], values: {}, origins: {}, faults: [] };
    reached.combined = combined;
    context.onWait?.('resolvers');
    const used = settings.filter(({ key }) => keys?.includes(key) ?? true);
    yield* combine(combined, used, layers, referencesIn(context, environment));

    const hasAll = used.length === settings.length;
    if (tool.schema && hasAll && combined.faults.every(({ warning }) => warning))
      yield* checkTogether(combined, tool.schema);
    // A stray with a value is that of a group, and is no fault to a command that uses nothing in the group.
    const matters = ({ name, value }: Stray): boolean =>
      hasAll || value === undefined || used.some(({ key }) => key.startsWith(`${name}.`));
    const strays = layers.flatMap((layer) => layer.strays).filter(matters);
    if (strays.length + combined.faults.length > 0) problemsModule().raise(context, reached, strays);
    return reached;
  } catch (error) {
    return {
      ...reached,
      failure: { error: hasSecrets(tool) ? redactModule().redact(tool, error, reached) : error },
    };
  }
}

/** For a command that uses no settings. It is still told which file `--config` names, so that it can save there. */
function withNothingRead({ configPath }: SettingsRequest): Pick<Resolution, 'combined' | 'configs'> {
  const paths = configPath ? [configPath] : [];
  return {
    combined: { entries: [], values: Object.freeze({}), origins: Object.freeze({}), faults: [] },
    configs: { paths, values: paths.map(() => ({})), preload: [], configPath: undefined },
  };
}

export { launches } from './resolution';

const warningsModule = onDemand(() => import('../discover/warnings'));
const sourcesModule = onDemand(() => import('./layers/source-layers'));
