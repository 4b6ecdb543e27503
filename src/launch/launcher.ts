import type { Host } from '../base/context';
import type { Emitter } from '../base/emitter';
import { onDemand } from '../base/node/on-demand';
import type { Env, FlagsCallback, PrepareOptions, Tool } from '../base/types/options';

const redactModule = onDemand<typeof import('../settings/reports/redact')>(() => require('../settings/reports/redact'));

/** The instance as the pipeline sees it. The pipeline calls these methods on it, because a subclass may replace them. */
export interface Launcher extends Tool, Emitter {
  handleFlags(callback: FlagsCallback): void;
  requireLocal(name: string, folder: string): unknown;
  prepareAsync(options: PrepareOptions): Promise<Env>;
}

export function hostOf(launcher: Tool & Emitter): Host {
  const report: Host['report'] = (event, ...args) => {
    const isTrouble = event === 'warning' || event.endsWith(':failure');
    launcher.emit<string>(
      event,
      ...(isTrouble && launcher.settings ? redactModule().redactEvent(launcher, args) : args),
    );
  };
  return { tool: launcher, report };
}
