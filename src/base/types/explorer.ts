// The types of `cosmiconfig` and `cosmiconfigSync`. Their names are cosmiconfig's, so that a tool's imports hold.

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- A tool written for cosmiconfig reads keys from it.
export type LoaderResult = any;

/** Gives a file's config: `null` if it has none, so that a search goes on, and `undefined` if it is empty. */
export type LoaderSync = (filepath: string, content: string) => LoaderResult;
/** The same, or a promise of it. */
export type Loader = (filepath: string, content: string) => LoaderResult;

/** By extension, with its dot. `noExt` serves a file that has none. */
export type Loaders = Record<string, Loader>;
export type LoadersSync = Record<string, LoaderSync>;

export type DefaultLoaderKey =
  | `.${'js' | 'cjs' | 'mjs' | 'ts' | 'cts' | 'mts' | 'tsx'}`
  | `.${'json' | 'jsonc' | 'json5' | 'yaml' | 'yml' | 'toml' | 'ini'}`
  | 'noExt';

export type CosmiconfigResult = {
  config: LoaderResult;
  /** The file's absolute path. */
  filepath: string;
  isEmpty?: boolean;
  /** The project's other files that the config was made from. Not enumerable. */
  dependencies?: readonly string[];
} | null;

export type TransformSync = (result: CosmiconfigResult) => CosmiconfigResult;
export type Transform = (result: CosmiconfigResult) => CosmiconfigResult | Promise<CosmiconfigResult>;

/** One folder; or upward to the nearest package; or upward to `stopDir` and then the user's own config. */
export type SearchStrategy = 'none' | 'project' | 'global';

export interface CommonOptions {
  /** The config's key in a package.json or package.yaml, dotted or as a list. The default is the tool's name. */
  packageProp?: string | string[];
  /** Paths from each folder, in order. */
  searchPlaces: string[];
  /** Whether a search passes over an empty file. The default is true. */
  ignoreEmptySearchPlaces: boolean;
  /** The last folder of a `'global'` search, which it implies. The default is the home folder. */
  stopDir?: string;
  cache: boolean;
  /** Whether `$import` joins lists, as it does by default, or replaces them. */
  mergeImportArrays: boolean;
  /** In the user's `.config/config.*`: whether the tool's places follow those given there. */
  mergeSearchPlaces: boolean;
  /** The default is `'none'`. */
  searchStrategy: SearchStrategy;
}

export interface Options extends CommonOptions {
  loaders: Loaders;
  transform: Transform;
}

export interface OptionsSync extends CommonOptions {
  loaders: LoadersSync;
  transform: TransformSync;
}

/** After any of these, a script runs again if it has been edited, or a project file that it imports has. */
export interface PublicExplorerBase {
  clearLoadCache: () => void;
  clearSearchCache: () => void;
  clearCaches: () => void;
}

export interface PublicExplorer extends PublicExplorerBase {
  search: (searchFrom?: string) => Promise<CosmiconfigResult>;
  load: (filepath: string) => Promise<CosmiconfigResult>;
}

export interface PublicExplorerSync extends PublicExplorerBase {
  search: (searchFrom?: string) => CosmiconfigResult;
  load: (filepath: string) => CosmiconfigResult;
}
