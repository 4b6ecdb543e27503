// Settings for each of many files, at the cost of one launch for each project among them.
import path from 'node:path';
import { createTrace, type Context, type Report } from '../base/context';
import { LiftoffError } from '../base/liftoff-error';
import { runAsync } from '../base/steps';
import type { Env } from '../base/types/options';
import { isString } from '../base/values';
import { foldersUp } from '../discover/folders';
import { listingOf } from '../discover/search';
import { settingsStems } from './declaring/names';
import { launches, type Launch, type Resolution } from './resolution';
import { resolveSettings } from './resolve';

interface Result {
  settings: unknown;
  origins: unknown;
}

type Found = Resolution & { start: string };

const finders = new WeakMap<Launch, Finder>();

export async function settingsFor(env: Env, file: unknown): Promise<Result> {
  const launch = launches.get(env);
  if (!launch || !isString(file)) {
    const message =
      "settingsFor() takes the very env that prepare(), prepareAsync() or run() gave a tool with settings, and a file's path.";
    throw new LiftoffError('LIFTOFF_INVALID_ARGUMENT', message);
  }
  const finder = finders.get(launch) ?? new Finder(launch);
  finders.set(launch, finder);
  const absolute = path.resolve(launch.request.cwd, file);
  const namesFolder = file.endsWith('/') || file.endsWith(path.sep);
  return finder.resultFor(namesFolder ? absolute : path.dirname(absolute));
}

class Finder {
  private readonly context: Context;
  /** What the names start with that can give a folder settings or a root of its own. */
  private readonly markers: string[];
  private readonly byFolder = new Map<string, Promise<Result>>();
  private readonly byProject = new Map<string, Promise<Found>>();
  private readonly marked = new Map<string, string | undefined>();

  constructor(private readonly launch: Launch) {
    const { context, warnings } = launch;
    const said = new Set(warnings);
    const report: Report = (event, ...args) => {
      const words = event === 'warning' ? (args[0] as LiftoffError).message : undefined;
      if (words === undefined || !said.has(words)) context.report(event, ...args);
      if (words !== undefined) said.add(words);
    };
    // The trace is the env's own, which `watch` may be reading.
    this.context = {
      ...context,
      report,
      trace: createTrace(),
    };
    this.markers = [...settingsStems(context.tool), '.config', 'package.json', context.tool.configName]
      .filter(Boolean)
      .map((each) => each.toLowerCase());
  }

  resultFor(folder: string): Promise<Result> {
    const known = this.byFolder.get(folder);
    if (known) return known;
    const marked = this.nearestMarked(folder);
    // From below, a stranger's file in a shared folder is passed over, and from that folder itself it is not.
    const project = marked === undefined || marked === folder ? folder : path.join(marked, '*');
    const shared = this.byProject.get(project) ?? this.resolve(folder);
    this.byProject.set(project, shared);
    // Where nothing marks a root, the folder that was asked about is its own, and shares with no other.
    const own = shared.then((found) =>
      found.root === found.start && found.start !== folder ? this.resolve(folder) : found,
    );
    const result = own.then(({ failure, combined }) => {
      if (failure) throw failure.error;
      return Object.freeze({ settings: combined?.values, origins: combined?.origins });
    });
    this.byFolder.set(folder, result);
    return result;
  }

  private resolve(start: string): Promise<Found> {
    const { environment, profiles } = this.launch.resolution;
    // The launch's .env files may be those of its profiles, so a project cannot choose others.
    const chosen = profiles?.length ? { profiles } : {};
    const request = { ...this.launch.request, ...chosen, start, inherited: environment?.dotenvs };
    return runAsync(resolveSettings(this.context, request)).then((found) => ({ ...found, start }));
  }

  /** The nearest folder that may be a project. All the folders below it, down to the next, have the same settings. */
  private nearestMarked(start: string): string | undefined {
    const { configFiles, configName, stopAt } = this.context.tool;
    // Other places and patterns can match any name.
    if (configFiles || !/^[\w.-]*$/.test(configName)) return undefined;
    const passed: string[] = [];
    let found: string | undefined;
    for (const folder of foldersUp(start, stopAt)) {
      const isKnown = this.marked.has(folder);
      passed.push(folder);
      if (isKnown) found = this.marked.get(folder);
      else if (this.isMarked(folder)) found = folder;
      if (isKnown || found) break;
    }
    for (const folder of passed) this.marked.set(folder, found);
    return found;
  }

  private isMarked(folder: string): boolean {
    const names = listingOf(this.context, folder);
    return !names || names.some((name) => this.markers.some((marker) => name.toLowerCase().startsWith(marker)));
  }
}
