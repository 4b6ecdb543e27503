import EventEmitter from 'node:events';
import fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { createContext, type Context, type Footprint, type Wait } from '../../base/context';
import { LiftoffError } from '../../base/liftoff-error';
import { copyOfVariables } from '../../base/node/platform';
import { runAsync } from '../../base/steps';
import type { Env } from '../../base/types/options';
import { messageOf, toList } from '../../base/values';
import { valueAt } from '../../data/tree';
import { exists, isFile, isUnreachable } from '../../discover/folders';
import { isData } from '../../load/data-kind';
import { unchangedScripts } from '../files/recall';
import { launches, type Launch } from '../resolution';
import { resolveSettings } from '../resolve';
import type { Entry } from '../values/combined';
import { foldersToWatch, footprintOf, snapshot } from './footprint';

/** How long files must stay unchanged before they are read, since saving one is often several steps. */
const SETTLE_MS = 75;
/** How long to wait for that, since some files are never still. */
const MAX_WAIT_MS = 1000;
/** How long a script may take before a new save starts another load. In a server, one that is stuck never ends. */
const PATIENCE_MS = 1000;
/** File times come from a coarser clock than `Date`. */
const CLOCK_SLACK_MS = 10;

export function watch(env: Env): SettingsWatcher {
  const launch = launches.get(env);
  if (launch) return new SettingsWatcher(env, launch);
  const message = 'watch() needs the very env that prepare(), prepareAsync() or run() gave, from a tool with settings.';
  throw new LiftoffError('LIFTOFF_INVALID_ARGUMENT', message);
}

class SettingsWatcher extends EventEmitter {
  private readonly stops: (() => unknown)[] = [];
  private folderWatchers: fs.FSWatcher[] = [];
  private lastGood: Context;
  /** The footprint of the last good load, and that of a failed or slow load after it. */
  private footprints: Footprint[];
  private timer: NodeJS.Timeout | undefined;
  /** The state of the files when they were last loaded, and when they were last looked at. */
  private loaded: string;
  private seen: string | undefined;
  /** When a change that is not loaded yet was first seen. */
  private waitingSince: number | undefined;
  private lastFailure: string | undefined;
  /** The context of the latest load, until that ends. */
  private unfinished: Context | undefined;
  /** Whether new saves wait for that load. */
  private isLoading = false;
  /** What that load waits for, unless it is a source. */
  private wait: Wait | undefined;
  private impatience: NodeJS.Timeout | undefined;
  /** Whether a source has changed since the latest load began. */
  private hasSourceChanged = false;
  private isClosed = false;

  constructor(
    private env: Env & { settings?: unknown },
    private readonly launch: Launch,
  ) {
    super();
    const { context, startedAt } = launch;
    this.lastGood = context;
    this.footprints = [footprintOf(context)];
    const { state, changedAt } = snapshot(this.footprints);
    const isStale =
      changedAt >= startedAt - CLOCK_SLACK_MS ||
      [...context.trace.filesRead].some((file) => !exists(file)) ||
      [...context.trace.scripts.values()].some((script) => script.hasChanged());
    this.loaded = isStale ? '' : state;
    for (const source of context.tool.sources ?? []) {
      const stop = 'load' in source ? source.watch?.(() => this.sourceChanged()) : undefined;
      if (stop) this.stops.push(typeof stop === 'function' ? stop : () => stop.close());
    }
    this.watchFolders();
    this.schedule();
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
    for (const watcher of this.folderWatchers.splice(0)) watcher.close();
    for (const stop of this.stops.splice(0)) stop();
  }

  private sourceChanged(): void {
    this.hasSourceChanged = true;
    this.schedule();
  }

  /** A running timer is not put off, or a busy folder would starve it. */
  private schedule(): void {
    if (!this.isClosed) this.timer ??= setTimeout(() => void this.check(), SETTLE_MS);
  }

  /** Folders are watched and not files, because an editor that saves by rename replaces the file. */
  private watchFolders(): void {
    const previous = this.folderWatchers;
    this.folderWatchers = foldersToWatch(this.footprints).flatMap((folder) => {
      const fail = (cause: unknown): void => {
        const message = `Cannot watch ${folder}: ${messageOf(cause)}`;
        process.nextTick(() => this.fail(new LiftoffError('LIFTOFF_WATCH', message, { path: folder, cause })));
      };
      try {
        return fs.watch(folder, () => this.schedule()).on('error', fail);
      } catch (error) {
        if (!isUnreachable(error)) fail(error);
        return [];
      }
    });
    for (const watcher of previous) watcher.close();
    this.holdProcess();
  }

  /** While a script runs, the watcher does not keep the process alive, so that a script that is stuck is found out. */
  private holdProcess(): void {
    for (const watcher of this.folderWatchers) watcher[this.wait === 'script' ? 'unref' : 'ref']();
  }

  /** A load is never given up while it waits for a source. However slow that is, it is not called twice at once. */
  private followWait(context: Context, wait?: Wait): void {
    // The script has ended after all. Its load must not go on to the sources, and nobody reads its failure.
    if (this.unfinished !== context) throw new Error('A later save has replaced this load.');
    this.isLoading = true;
    clearTimeout(this.impatience);
    this.wait = wait;
    this.impatience = wait ? setTimeout(() => this.stopWaitingFor(context), PATIENCE_MS).unref() : undefined;
    this.holdProcess();
  }

  private async check(): Promise<void> {
    this.timer = undefined;
    if (this.isLoading) return;
    // The event may have been a folder that was made, or made again.
    this.watchFolders();
    const { state, changedAt } = snapshot(this.footprints);
    const isStill = this.seen === state + changedAt;
    this.seen = state + changedAt;
    const isDue = state !== this.loaded || (this.hasSourceChanged && !this.unfinished);
    this.waitingSince = isDue ? (this.waitingSince ?? Date.now()) : undefined;
    if (this.waitingSince === undefined) return;
    if (!isStill && Date.now() - this.waitingSince < MAX_WAIT_MS) return this.schedule();

    this.waitingSince = undefined;
    this.loaded = state;
    this.hasSourceChanged = false;
    await this.load(this.freshContext());
  }

  private async load(context: Context): Promise<void> {
    this.unfinished = context;
    context.onWait = (wait) => this.followWait(context, wait);
    this.followWait(context);
    const request = { ...this.launch.request, variables: this.launch.request.standIn ?? copyOfVariables() };
    const resolution = await runAsync(resolveSettings(context, request));
    if (this.unfinished !== context) return;
    this.followWait(context);
    this.isLoading = false;
    this.unfinished = undefined;
    context.onWait = undefined;
    // Files may have changed meanwhile, and new ones may matter now.
    this.schedule();
    if (this.isClosed) return;
    if (resolution.failure) this.reject(context, resolution.failure.error as Error);
    else this.accept({ ...this.launch, context, request, resolution });
  }

  /** Follows what a slow load has read so far. Its result still counts, unless a save starts another load first. */
  private stopWaitingFor(context: Context): void {
    const wasStill = snapshot(this.footprints).state === this.loaded;
    this.footprints = [...this.footprints.slice(0, 1), footprintOf(context)];
    if (wasStill) this.loaded = snapshot(this.footprints).state;
    this.isLoading = false;
    this.schedule();
  }

  private freshContext(): Context {
    const { lastGood } = this;
    return { ...createContext(lastGood), recalled: unchangedScripts(lastGood), reload: new WeakSet() };
  }

  private accept(launch: Launch): void {
    const { configs, combined } = launch.resolution;
    const { values: settings, origins, entries = [] } = combined ?? {};
    this.lastGood = launch.context;
    this.footprints = [footprintOf(launch.context)];
    this.lastFailure = undefined;
    const changed = entries
      .filter((entry) => !isSame(entry, valueAt(this.env.settings, entry.setting.key.split('.'))))
      .map(({ setting }) => setting.key);
    if (changed.length === 0) return;
    this.env = Object.assign(
      { ...this.env },
      { configFiles: configs?.paths, config: configs?.values, settings, origins },
    );
    launches.set(this.env, launch);
    this.emit('change', this.env, changed);
  }

  private reject(context: Context, error: Error): void {
    this.footprints = [...this.footprints.slice(0, 1), footprintOf(context)];
    this.fail(error);
  }

  private fail(error: Error): void {
    if (this.isClosed || messageOf(error) === this.lastFailure) return;
    this.lastFailure = messageOf(error);
    // An unheard `error` would end the process over a file that is half typed.
    if (this.listenerCount('error') > 0) this.emit('error', error);
    else process.emitWarning(error);
  }
}

/** A plugin from code is compared by identity, since looking inside it could run its getters. */
function isSame({ setting, value, trail: [top] }: Entry, before: unknown): boolean {
  const name = top?.assignment.origin.name ?? '';
  const isParsed = isData({ path: name, extensions: {}, isDataByDefault: true }) && isFile(name);
  if (setting.type !== 'any' || isParsed) return isDeepStrictEqual(value, before);
  const [now, then] = [value, before].map((each) => (setting.list ? toList(each) : [each])) as [unknown[], unknown[]];
  return now.length === then.length && now.every((item, index) => Object.is(item, then[index]));
}
