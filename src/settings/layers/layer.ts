import type { Origin } from '../../base/settings-types';
import type { Setting } from '../setting';

/** Where something is written. `keys` lead to it within the origin's file. */
export interface Site {
  origin: Origin;
  keys?: readonly string[];
}

/** One value that one layer gives to one setting, as it was written. */
export interface Assignment extends Site {
  setting: Setting;
  value: unknown;
  /** The folder that a relative path starts from. */
  base: string;
  /** Whether `${…}` in it is substituted. */
  expands?: boolean;
  /** An integer in it, as written, that its file's parser rounded. */
  rounded?: string | undefined;
}

/** A name that no setting has; or, with a `value`, a group that was given a value. */
export interface Stray extends Site {
  name: string;
  value?: unknown;
}

export interface Layer {
  assignments: Assignment[];
  strays: Stray[];
}
