import type { Host } from '../base/context';
import type { Emitter } from '../base/emitter';
import type { Env, FlagsCallback, PrepareOptions, Tool } from '../base/types';

/** The instance as the pipeline sees it. The pipeline calls these methods on it, because a subclass may replace them. */
export interface Launcher extends Tool, Emitter {
  handleFlags(callback: FlagsCallback): void;
  requireLocal(name: string, folder: string): unknown;
  prepareAsync(options: PrepareOptions): Promise<Env>;
}

export function hostOf(launcher: Tool & Emitter): Host {
  return { tool: launcher, report: (event, ...args) => launcher.emit<string>(event, ...args) };
}
