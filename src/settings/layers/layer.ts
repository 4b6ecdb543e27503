import path from 'node:path';
import type { Origin } from '../../base/types/settings';
import type { Setting } from '../declaring/setting';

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
  /** Whether the value is the path of a file that holds the real one. */
  namesFile?: true;
  /** The `_FILE` variable that is set beside its own, and whose file must hold the same. */
  twin?: { variable: string; file: string } | undefined;
  /** A text in it that may have been meant otherwise, and what else it could be. */
  doubt?: { text: string; other: string } | undefined;
  /** An integer in it, as written, that its file's parser rounded. */
  rounded?: string | undefined;
}

/** A name that no setting has; or, with a `value`, a group that was given a value. */
export interface Stray extends Site {
  name: string;
  value?: unknown;
  /** For a variable: what the tool's own start with. */
  prefix?: string;
  /** The name is that of a setting with `file: false`, and a file has set it. */
  isBarred?: true;
  /** The name is that of a variable whose line in .env sets nothing. */
  isUnread?: true;
  /** The name fails the launch. Without this, an unknown name is only a warning. */
  isError?: true;
}

export interface Layer {
  assignments: Assignment[];
  strays: Stray[];
}

/** A file in a folder source is named by its path. */
export function isFromFile({ source, name = '' }: Origin): boolean {
  return source === 'file' || source === 'dotenv' || (source === 'custom' && path.isAbsolute(name));
}

export function variableOf(origin: Origin): string | undefined {
  return origin.source === 'env' ? origin.name : origin.variable;
}
