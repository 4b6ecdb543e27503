import type { Progress } from './settings/resolve';
import type { Events, Tool } from './types';

/** How a stage tells the class what happened. Only the class emits. */
export type Report = <Name extends keyof Events>(event: Name, ...args: Parameters<Events[Name]>) => void;

export interface Search {
  /** The file names looked for, without extensions, relative to each folder. */
  stems: readonly string[];
  folders: string[];
  found: string | undefined;
}

/** What the stages of one launch share. */
export interface Context {
  tool: Tool;
  report: Report;
  /** Each folder is listed once per launch. `undefined` stands for one that cannot be listed. */
  listings: Map<string, readonly string[] | undefined>;
  searches: Search[];
  /** Every path that was looked for, without its extension. One that ends in a separator is a whole folder. */
  sought: Set<string>;
  /** Every file whose contents went into the result. */
  filesRead: Set<string>;
  /** Run config modules again instead of taking them from Node's caches. */
  reload: boolean;
  progress?: Progress;
}

export function createContext(tool: Tool, report: Report): Context {
  return { tool, report, listings: new Map(), searches: [], sought: new Set(), filesRead: new Set(), reload: false };
}
