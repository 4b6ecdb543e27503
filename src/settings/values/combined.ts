import type { ErrorCode } from '../../base/liftoff-error';
import type { Origin, SchemaIssue } from '../../base/types/settings';
import type { Table } from '../../base/values';
import type { Setting } from '../declaring/setting';
import type { Wording } from '../interpolation/error';
import type { Assignment, Site } from '../layers/layer';
import type { Refusal } from '../declaring/convert';

/** Something wrong, in parts, so that secrets can be taken out before it becomes a message. */
export interface Fault {
  key: string;
  site: Site | undefined;
  what: Refusal | SchemaIssue | Wording;
  /** The layer's value that is at fault, if it is one layer's. */
  given?: Given | undefined;
  /** Its code, if it is only a warning. */
  warning?: ErrorCode;
}

/** What one layer gave to one setting. */
export interface Given {
  assignment: Assignment;
  value: unknown;
  isBad: boolean;
  /** The variables, files and resolvers' arguments that it came from. */
  inputs: Set<string>;
  /** Its text once `${…}` was substituted, before it took its type. */
  expanded?: unknown;
}

export interface Entry {
  setting: Setting;
  value: unknown;
  /** What each layer gave, highest first. */
  trail: Given[];
}

export interface Combined {
  entries: Entry[];
  values: Table;
  origins: Record<string, Origin>;
  faults: Fault[];
}
