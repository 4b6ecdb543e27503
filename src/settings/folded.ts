import type { Origin, SchemaIssue } from '../base/settings-types';
import type { Table } from '../base/values';
import type { Refusal } from './convert';
import type { Assignment, Site } from './layers/layer';
import type { Setting } from './setting';

/** Something wrong, in parts, so that secrets can be taken out before it becomes a message. */
export interface Fault {
  key: string;
  site: Site | undefined;
  what: Refusal | SchemaIssue | string;
  isWarning?: true;
}

export interface Entry {
  setting: Setting;
  value: unknown;
  /** What each layer gave, highest first. */
  trail: { assignment: Assignment; value: unknown; isBad: boolean }[];
}

export interface Folded {
  entries: Entry[];
  values: Table;
  origins: Record<string, Origin>;
  faults: Fault[];
  /** Every form that a secret took on the way. */
  secrets: unknown[];
}
