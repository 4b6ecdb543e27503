import path from 'node:path';
import type { Context } from '../base/context';
import { onDemand } from '../base/on-demand';
import type { Situation } from '../base/settings-types';
import type { Steps } from '../base/steps';
import type { PrepareOptions } from '../base/types';
import { isString } from '../base/values';
import { exists, startingFolder } from '../discover/folders';
import { declaredSettings } from './declaration';
import { expander } from './expand';
import { loadSettingsFiles, readDotenv } from './files';
import { checkTogether, fold } from './fold';
import { fileLayers } from './layers/file-layers';
import { defaultLayer, flagLayer, variableLayer, type Variables } from './layers/flat-layers';
import { sourceLayers } from './layers/source-layers';
import { variableFor } from './names';
import { findPlaces } from './places';
import type { Request, Resolution } from './resolution';
import type { Setting } from './setting';
import { deepFreeze } from './tree';

const warningsModule = onDemand<typeof import('../discover/warnings')>(() => require('../discover/warnings'));
const problemsModule = onDemand<typeof import('./report/problems')>(() => require('./report/problems'));

export function requestOf(options: PrepareOptions): Request {
  return {
    start: startingFolder(options),
    cwd: startingFolder({ cwd: options.cwd }),
    configPath: isString(options.configPath) && options.configPath ? path.resolve(options.configPath) : undefined,
    flags: { ...options.flags },
  };
}

/** Works out the settings. A failure is part of the result, so that `explain` can show how far it got. */
export function* resolveSettings(context: Context, request: Request): Steps<Resolution> {
  const { start, cwd } = request;
  const { tool } = context;
  const settings = declaredSettings(tool);
  let reached: Resolution = {};
  try {
    if (request.configPath && !exists(request.configPath))
      context.report('warning', warningsModule().missingConfig(request.configPath));
    const { slots, root, mainSearch } = findPlaces(context, start, request.configPath);
    reached = { root, mainSearch };

    const dotenvPath = path.join(root, '.env');
    const dotenv = readDotenv(context, dotenvPath, start);
    const prefix = variableFor(tool, '');
    const situation: Situation = { cwd, profiles: profilesOf(`${prefix}ENV`, dotenv) };
    reached = { ...reached, dotenv, profiles: situation.profiles };

    const { configs, families } = yield* loadSettingsFiles(context, slots, situation);
    reached = { ...reached, configs };

    const layers = [
      defaultLayer(settings, root),
      ...families.flatMap((family) => fileLayers(context, settings, family, situation.profiles)),
      ...(yield* sourceLayers(context, settings, situation, root)),
      variableLayer(settings, root, { variables: dotenv, prefix, dotenv: dotenvPath }),
      variableLayer(settings, cwd, { variables: process.env, prefix }),
      flagLayer(settings, cwd, request.flags),
    ];
    const folded = yield* fold(settings, layers, expander(context, dotenv));
    reached = { ...reached, folded };

    deepFreeze([folded.values, folded.origins]);
    if (tool.schema && folded.faults.every(({ isWarning }) => isWarning)) yield* checkTogether(folded, tool.schema);
    const strays = layers.flatMap((layer) => layer.strays);
    if (strays.length + folded.faults.length > 0) problemsModule().raise(context, settings, reached, strays);
    return reached;
  } catch (error) {
    return { ...reached, failure: { error: fitToShow(error, settings, reached) } };
  }
}

function fitToShow(error: unknown, settings: readonly Setting[], reached: Resolution): unknown {
  return settings.some(({ secret }) => secret) ? problemsModule().withoutSecrets(error, settings, reached) : error;
}

function profilesOf(variable: string, dotenv: Variables): readonly string[] {
  const names = [process.env[variable], dotenv[variable], process.env.NODE_ENV, dotenv.NODE_ENV].find(Boolean) ?? '';
  return Object.freeze([...new Set(names.split(',').map((name) => name.trim()))].filter(Boolean));
}
