import path from 'node:path';
import type { Context } from '../base/context';
import type { Env, PrepareOptions } from '../base/types/options';
import { startingFolder } from './folders';
import { findLocalModule, type LocalModule } from './local-module';
import { findMainConfig, type EarlierSearch } from './main-config';

export interface Project extends Pick<Env, 'cwd' | 'configPath' | 'configBase'> {
  local: LocalModule | undefined;
}

/** Finds the main config and the local tool, and the working folder that follows from them. */
export function locateProject(
  context: Context,
  options: PrepareOptions,
  configuredPath?: string,
  earlier?: EarlierSearch,
): Project {
  const start = startingFolder(context.tool.configName ? options : { cwd: options.cwd });
  const searchPaths = options.cwd ? [] : context.tool.searchPaths;
  const configPath = findMainConfig(context, options.configPath || configuredPath, start, searchPaths, earlier);
  const configBase = configPath ? path.dirname(configPath) : undefined;
  const local = findLocalModule(context, configBase, start);
  const cwd = configBase && (!options.cwd || local?.isOwnRepository) ? configBase : start;
  return { cwd, configPath, configBase, local };
}
