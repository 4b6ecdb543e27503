import type { Origin } from './settings';

/** A loader or a preload. */
export interface Loaded {
  /** The module's name. */
  name: string;
  /** Why it failed, if it did. */
  error?: string;
}

/** What one layer gave a setting. */
export interface Shown {
  /** The value, or `[secret]`. */
  value: unknown;
  /** Where it came from. */
  origin: Origin | undefined;
  /** Present if the value was refused. */
  isInvalid?: true;
}

/** The form of `--explain=json`. */
export interface Explanation {
  /** The working folder. */
  cwd: string;
  /** The project's root, for a tool with settings. */
  root: string | null;
  /** The main config. */
  configPath: string | null;
  /** Each search that the launch made. */
  searches: {
    /** The file names, without extensions. */
    stems: readonly string[];
    /** In the order visited. */
    folders: string[];
    /** The file, if there was one. */
    found: string | null;
  }[];
  /** Every file that was read. */
  files: string[];
  /** The project's own install of the tool. */
  localModule: {
    /** Its entry. */
    path: string;
    /** From its package.json. */
    version: string | null;
  } | null;
  /** The active profiles. */
  profiles: readonly string[];
  /** The loaders that were tried. */
  loaders: Loaded[];
  /** The preloads that were tried. */
  preloads: Loaded[];
  /** The node flags in effect. */
  nodeFlags: string[];
  /** By key: the value, and those that it overrode. */
  settings: Record<
    string,
    Shown & {
      /** What the lower layers gave, highest first. */
      overrode: Shown[];
    }
  >;
  /** The message of each warning. */
  warnings: string[];
  /** What stopped the launch, if anything did. */
  error: {
    /** A `LiftoffError`'s code, or that of any other error. */
    code: unknown;
    /** In words for the user. */
    message: string;
  } | null;
}
