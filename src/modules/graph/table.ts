// The table of loads: a row for each file that a script has led to. Every door reads and writes this one table.
import type { Host } from '../../base/context';
import { IS_SANDBOXED, nodeRequire } from '../../base/node/require';
import { IS_NODE } from '../../base/node/runtime';
import type { Dependency, EsModule } from '../linker/graph';

export type Runner = 'node' | 'loader' | 'commonjs' | 'linker';
export type Way = 'import' | 'require';

/** What the files of one config share. */
export interface ConfigRun {
  file: string;
  host: Host;
  /** Whether the tool loads it itself, and so holds on to its modules. */
  isMain?: boolean;
  /** Set under a reload: the `process.uptime()` before which no row is trusted. */
  freshFrom?: number | undefined;
  /** Makes Node's own `import()` load TypeScript, where that costs too much to do in advance. */
  expectImports?: (file: string) => void;
}

export interface Load {
  /** The real path, or the URL of what is no file. */
  file: string;
  /** The query and fragment of its URL, which make a new instance. */
  suffix: string;
  /** The config that led to it last, and the file that asked for it. */
  config?: ConfigRun | undefined;
  importer?: string | undefined;
  /** What it has asked for, by specifier. One that led nowhere has no target. */
  requests: Map<string, { way: Way; target?: Load | undefined }>;
  /** Whether it is TypeScript that we run, or was loaded for such a file. */
  isUnderTypeScript?: boolean | undefined;
  /** Whether the tool may hold it too. */
  isShared?: boolean;

  /** Set when it starts to run, where we hear of that. */
  runner?: Runner | undefined;
  /** An ES module has its state, value and error in here. CommonJS has its value in `require.cache`. */
  module?: Dependency | undefined;
  /** The exports of CommonJS with a query, which has no place in `require.cache`. */
  instance?: { exports: unknown };
  /** What it threw as CommonJS. Node gives each later import the same error, and runs nothing again. */
  failure?: { error: unknown } | undefined;
  /** For a config. */
  state?: 'running' | 'done' | 'failed';

  /** What Node has said of it as an ES module. See native.ts. */
  isNativeModule?: boolean;
  readiness?: 'ready' | 'waits' | 'unlinked';
  linkError?: unknown;

  /** The next three tell a reload whether the file, or what decides how it runs, has changed. See reload.ts. */
  stamp?: { file: string; at: number };
  rules?: string;
  checkedAt?: number;
  /** Node holds an old copy that it cannot forget, so we must run the file. */
  isStaleInNode?: boolean | undefined;
}

/** `require.cache`, for the files that we compile. Under jest, the real one cannot be written. */
export const moduleCache: NodeJS.Dict<NodeJS.Module> = IS_SANDBOXED ? {} : nodeRequire.cache;

class Loads {
  /** By file and query. */
  readonly rows = new Map<string, Load>();
  /** The TypeScript configs, by file. We compile the TypeScript of each one's project, even if Node could strip it. */
  readonly configs = new Map<string, ConfigRun>();
  /** What is running or waiting, oldest first. Whatever is loaded meanwhile is taken to be loaded for the newest. */
  readonly running: Load[] = [];
  /** By extension, the other loader whose require hook lies below ours. */
  readonly loaders = new Map<string, 'tsx' | 'other'>();

  rowOf(file: string, suffix = ''): Load {
    let load = this.rows.get(file + suffix);
    if (!load) {
      load = { file, suffix, requests: new Map(), isShared: IS_NODE && moduleCache[file + suffix] !== undefined };
      this.rows.set(file + suffix, load);
    }
    return load;
  }

  /** Returns the function that ends it. */
  startRunning(load: Load): () => void {
    this.running.push(load);
    return () => void this.running.splice(this.running.lastIndexOf(load), 1);
  }

  /** A new load tries again whatever has failed, since the cause may have been mended. */
  forgetFailures(): void {
    for (const load of this.rows.values()) {
      const { module } = load;
      const isAbandoned = module?.isOurs && module.state === 'linked' && !module.hasFacade;
      load.failure = undefined;
      if (module?.state === 'failed' || (isAbandoned && this.running.length === 0)) load.module = undefined;
    }
  }
}

/** There is one for the process, as Node has one cache of modules. */
export const loads = new Loads();

export function isRunByUs({ runner }: Pick<Load, 'runner'>): boolean {
  return runner === 'commonjs' || runner === 'linker';
}

/** What our linker has made of a file. Taking the file out of `require.cache` makes the next load link it again. */
export function linkedModuleOf({ module, file, suffix }: Load): EsModule | undefined {
  if (!module?.isOurs) return undefined;
  const wasEvicted = module.state === 'done' && !suffix && moduleCache[file] !== module.cacheEntry;
  return wasEvicted ? undefined : module;
}
