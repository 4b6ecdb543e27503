import type { Events, Tool } from './types/options';

/** How a stage tells the class what happened. Only the class emits. */
export type Report = <Name extends keyof Events>(event: Name, ...args: Parameters<Events[Name]>) => void;

export interface Search {
  /** The file names looked for, without extensions, relative to each folder. */
  stems: readonly string[];
  folders: string[];
  found: string | undefined;
}

/** What a launch looked at. Stages only add to it; `explain` and `watch` read it. */
export interface Trace {
  searches: Search[];
  /** Every path that was looked for, without its extension. One that ends in a separator is a whole folder. */
  sought: Set<string>;
  /** Every file whose contents went into the result. */
  filesRead: Set<string>;
}

export interface Recalled {
  value: unknown;
  /** Every file that went into it. */
  files: readonly string[];
  /** For a script, the text of those files and when they were saved. */
  texts: string | undefined;
}

/** Whose launch this is. */
export interface Host {
  tool: Tool;
  report: Report;
}

/** What every stage of one launch is given. */
export interface Context extends Host {
  /** Each folder is listed once per launch. `undefined` stands for one that cannot be listed. */
  listings: Map<string, readonly string[] | undefined>;
  /** What each settings file and source gave. A later launch that is handed these does not read or run those again. */
  recalled: Map<string, Recalled>;
  trace: Trace;
  /** Run config modules again instead of taking them from Node's caches. */
  reload: boolean;
}

export function createContext({ tool, report }: Host): Context {
  const trace: Trace = { searches: [], sought: new Set(), filesRead: new Set() };
  return { tool, report, listings: new Map(), recalled: new Map(), trace, reload: false };
}
