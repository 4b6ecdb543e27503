// What the package exports. public-types.ts has its types.
import { deferred } from './base/deferred';
import { LiftoffError } from './base/liftoff-error';
import { onDemand } from './base/node/on-demand';
import type { Options, OptionsSync } from './base/types/explorer';
import type { ImportFileOptions } from './base/types/import-file';
import {
  getDefaultSearchPlaces,
  getDefaultSearchPlacesSync,
  globalConfigSearchPlaces,
  globalConfigSearchPlacesSync,
} from './config/explorer/places';
import { Liftoff as Launcher } from './legacy/adapter';
import { allowCallWithoutNew } from './legacy/call-without-new';

const allExtensionsModule = onDemand(() => import('./load/all-extensions'));
const explorerModule = onDemand(() => import('./config/explorer/explorer'));
const importFileModule = onDemand(() => import('./load/import-file'));

const Liftoff = allowCallWithoutNew(Launcher);

export = Object.assign(Liftoff, {
  Liftoff,
  LiftoffError,
  extensions: deferred(() => allExtensionsModule().allExtensions()),
  cosmiconfig: (name: string, options?: Partial<Options>) => explorerModule().cosmiconfig(name, options),
  cosmiconfigSync: (name: string, options?: Partial<OptionsSync>) => explorerModule().cosmiconfigSync(name, options),
  importFile: (path: string, options?: ImportFileOptions) => importFileModule().importFile(path, options),
  importFileSync: (path: string, options?: ImportFileOptions) => importFileModule().importFileSync(path, options),
  defaultLoaders: deferred(() => explorerModule().defaultLoaders),
  defaultLoadersSync: deferred(() => explorerModule().defaultLoadersSync),
  getDefaultSearchPlaces,
  getDefaultSearchPlacesSync,
  globalConfigSearchPlaces,
  globalConfigSearchPlacesSync,
});
