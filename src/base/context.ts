import type { Events, Tool } from './types/options';

/** How a stage tells the class what happened. Only the class emits. */
export type Report = <Name extends keyof Events>(event: Name, ...args: Parameters<Events[Name]>) => void;

export interface Search {
  /** The file names looked for, without extensions, relative to each folder. */
  stems: readonly string[];
  folders: string[];
  found: string | undefined;
}

/** The part of the file system that something depended on. */
export interface Footprint {
  /** Every path that was looked for, without its extension. One that ends in a separator is a whole folder. */
  sought: Set<string>;
  /** Every file whose contents went into the result. */
  filesRead: Set<string>;
}

/** One run of a script config. Finding what it imported takes time, so that waits until somebody asks. */
export interface Script {
  /** The project's other files that it loaded. */
  files(): string[];
  footprint(): Footprint;
  hasChanged(): boolean;
}

/** What a launch looked at. Stages only add to it; `explain` and `watch` read it. */
export interface Trace extends Footprint {
  searches: Search[];
  /** By path. What these imported is in their own footprints. */
  scripts: Map<string, Script>;
}

export interface Recalled {
  value: unknown;
  script?: Script | undefined;
}

/** Whose launch this is. */
export interface Host {
  tool: Tool;
  report: Report;
}

/** The resolvers of `${…}` come last in a launch, and the schema counts as one of them. */
export type Wait = 'script' | 'resolvers';

/** What every stage of one launch is given. */
export interface Context extends Host {
  /** Each folder is listed once per launch. `undefined` stands for one that cannot be listed. */
  listings: Map<string, readonly string[] | undefined>;
  /** What each settings file and source gave. A later launch that is handed these does not read or run those again. */
  recalled: Map<string, Recalled>;
  /** Which of those are being read now, each with a promise of its end. */
  reading: Map<string, Promise<void>>;
  trace: Trace;
  /** How much text its settings have expanded to so far. */
  expanded: { characters: number };
  /** Set to run scripts again. It has the files that are fresh already, so that each runs once in a whole reload. */
  reload?: WeakSet<object> | undefined;
  /** Tells a watcher what a launch has begun to wait for, or nothing once that has ended. It must not wait for ever. */
  onWait?: ((what?: Wait) => void) | undefined;
}

/** A key of `prepare`'s options that only `runCommands` gives. Its value lists the settings that a command uses. */
export const USED_KEYS = Symbol('used keys');

export function usedKeysIn(options: object): readonly string[] | undefined {
  return Reflect.get(options, USED_KEYS) as readonly string[] | undefined;
}

export function createContext({ tool, report }: Host): Context {
  return {
    tool,
    report,
    listings: new Map(),
    recalled: new Map(),
    reading: new Map(),
    trace: createTrace(),
    expanded: { characters: 0 },
  };
}

export function createTrace(): Trace {
  return { searches: [], sought: new Set(), filesRead: new Set(), scripts: new Map() };
}
