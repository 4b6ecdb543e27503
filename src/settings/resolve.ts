import path from 'node:path';
import type { Configs } from '../config/configs';
import type { Context } from '../context';
import { startingFolder } from '../discover/folders';
import { assembleEnvironment } from '../environment';
import * as lazy from '../lazy';
import type { Steps } from '../steps';
import type { Env, PrepareOptions } from '../types';
import { isString, type Table } from '../values';
import { declaredSettings, type Setting } from './declaration';
import { expander } from './expand';
import { loadSettingsFiles, readDotenv } from './files';
import { checkTogether, fold, type Folded } from './fold';
import { fileLayers } from './layers/file-layers';
import { defaultLayer, flagLayer, variableLayer, type Variables } from './layers/flat-layers';
import { sourceLayers } from './layers/source-layers';
import { variableFor } from './names';
import { findPlaces } from './places';
import { deepFreeze } from './tree';
import type { Situation } from './types';

export { declaredSettings };

/** What `prepare` was asked, in absolute paths, so that it means the same after the tool has changed folder. */
export interface Request {
  start: string;
  /** Where the user is: the folder that paths in variables and flags start from. */
  cwd: string;
  configPath: string | undefined;
  flags: Table;
}

/** How far the settings of one launch got, for `--explain`. */
export interface Progress extends Situation {
  root: string;
  dotenv: Variables;
  configs?: Configs;
  folded?: Folded;
}

export interface Resolved {
  configs: Configs;
  settings: Table;
  origins: Folded['origins'];
}

export interface Launch {
  context: Context;
  request: Request;
  startedAt: number;
}

export const launches = new WeakMap<Env, Launch>();

export function* environmentWithSettings(context: Context, options: PrepareOptions): Steps<Env> {
  const request: Request = {
    start: startingFolder(options),
    cwd: startingFolder({ cwd: options.cwd }),
    configPath: isString(options.configPath) && options.configPath ? path.resolve(options.configPath) : undefined,
    flags: { ...options.flags },
  };
  const startedAt = Date.now();
  const { configs, settings, origins } = yield* resolveSettings(context, request);
  const env = { ...assembleEnvironment(context, options, configs), settings, origins };
  launches.set(env, { context, request, startedAt });
  return env;
}

export function* resolveSettings(context: Context, request: Request): Steps<Resolved> {
  const settings = declaredSettings(context.tool);
  try {
    return yield* resolve(context, settings, request);
  } catch (error) {
    throw settings.some(({ secret }) => secret)
      ? lazy.problems().withoutSecrets(error, settings, context.progress)
      : error;
  }
}

function* resolve(context: Context, settings: readonly Setting[], request: Request): Steps<Resolved> {
  const { start, cwd } = request;
  const { tool } = context;
  const { slots, root } = findPlaces(context, start, request.configPath);
  const dotenvPath = path.join(root, '.env');
  const dotenv = readDotenv(context, dotenvPath, start);
  const prefix = variableFor(tool, '');
  const profiles = profilesOf(`${prefix}ENV`, dotenv);
  const situation: Situation = { cwd, profiles };
  const progress: Progress = (context.progress = { ...situation, root, dotenv });

  const { configs, families } = yield* loadSettingsFiles(context, slots, situation);
  progress.configs = configs;
  const layers = [
    defaultLayer(settings, root),
    ...families.flatMap((family) => fileLayers(context, settings, family, profiles)),
    ...(yield* sourceLayers(context, settings, situation, root)),
    variableLayer(settings, root, { variables: dotenv, prefix, dotenv: dotenvPath }),
    variableLayer(settings, cwd, { variables: process.env, prefix }),
    flagLayer(settings, cwd, request.flags),
  ];
  const folded = (progress.folded = yield* fold(settings, layers, expander(context, dotenv)));
  deepFreeze(folded.values);
  if (tool.schema && folded.faults.every(({ isWarning }) => isWarning)) yield* checkTogether(folded, tool.schema);

  const strays = layers.flatMap((layer) => layer.strays);
  if (strays.length + folded.faults.length > 0) lazy.problems().raise(context, settings, folded, strays);
  return { configs, settings: folded.values, origins: deepFreeze(folded.origins) };
}

function profilesOf(variable: string, dotenv: Variables): readonly string[] {
  const names = process.env[variable] || dotenv[variable] || process.env.NODE_ENV || dotenv.NODE_ENV || '';
  return Object.freeze([...new Set(names.split(',').map((name) => name.trim()))].filter(Boolean));
}
