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
  /** Every file whose contents went into the result. */
  filesRead: Set<string>;
  /** Run config modules again instead of taking them from Node's caches. */
  reload: boolean;
}

export function createContext(tool: Tool, report: Report): Context {
  return { tool, report, listings: new Map(), searches: [], filesRead: new Set(), reload: false };
}
