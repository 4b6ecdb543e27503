import type { Context } from '../base/context';
import type { Env, Tool, Variables } from '../base/types/options';
import type { Table } from '../base/values';
import type { Configs } from '../config/configs';
import type { EarlierSearch } from '../discover/main-config';
import type { Dotenv, Environment } from './files/dotenv';
import type { Slot } from './files/places';
import type { FileFamily } from './files/read';
import type { Layer } from './layers/layer';
import type { Combined } from './values/combined';

/** What `prepare` was asked, in absolute paths, so that it means the same after the tool has changed folder. */
export interface SettingsRequest {
  start: string;
  /** Where the user is: the folder that paths in variables and flags start from. */
  cwd: string;
  configPath: string | undefined;
  flags: Table;
  overrides: Table;
  /** The keys of the settings that a command uses, unless it has them all. */
  keys: readonly string[] | undefined;
  /** The profiles, if the tool chose them. */
  profiles: readonly string[] | undefined;
  variables: Variables;
  /** Set if the tool gave those variables in place of the process's. */
  standIn: Variables | undefined;
  /** The .env files of the launch that asks about another project. That project's own win over them. */
  inherited?: readonly Dotenv[] | undefined;
}

/** What working out the settings gave. After a failure it has only the parts that were reached. */
export interface Resolution {
  root?: string;
  mainSearch?: EarlierSearch | undefined;
  environment?: Environment;
  profiles?: readonly string[];
  /** What each file gave, as soon as it has been read. */
  recalled?: Context['recalled'];
  configs?: Configs;
  files?: { slots: readonly Slot[]; families: readonly FileFamily[]; hasFunction: boolean };
  /** Lowest first. */
  layers?: readonly Layer[];
  /** The top layer, which is known before all others. */
  overrides?: Layer;
  combined?: Combined;
  failure?: { error: unknown };
}

/** What is kept of an env, for the methods that are given it later. */
export interface Launch {
  context: Context;
  request: SettingsRequest;
  resolution: Resolution;
  startedAt: number;
  /** What it warned of, so that `settingsFor` does not say so again. */
  warnings: readonly string[];
}

export const launches = new WeakMap<Env, Launch>();

/** By tool: the resolution that began last, and the last one before it that got as far as values. */
export const recentResolutions = new WeakMap<Tool, [latest: Resolution, earlier: Resolution | undefined]>();

/** Makes a resolution's secrets known to whatever reports on the tool from now on. */
export function noteResolution(tool: Tool, resolution: Resolution): void {
  const [latest, earlier] = recentResolutions.get(tool) ?? [];
  if (latest !== resolution) recentResolutions.set(tool, [resolution, latest?.combined ? latest : earlier]);
}

export function hasSecrets({ settings = {} }: Tool): boolean {
  return Object.values(settings).some(({ secret }) => secret);
}
