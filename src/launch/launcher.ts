import type { Host } from '../base/context';
import type { Emitter } from '../base/emitter';
import { onDemand } from '../base/node/on-demand';
import type { Env, FlagsCallback, PrepareOptions, Tool } from '../base/types/options';
import { messageOf } from '../base/values';

const redactModule = onDemand(() => import('../settings/reports/redact'));
const printModule = onDemand(() => import('../settings/reports/print-warning'));

/** The instance as the pipeline sees it. The pipeline calls these methods on it, because a subclass may replace them. */
export interface Launcher extends Tool, Emitter {
  handleFlags(callback: FlagsCallback): void;
  requireLocal(name: string, folder: string): unknown;
  prepareAsync(options: PrepareOptions): Promise<Env>;
}

/** For the methods that read files outside a launch's settings. */
export function throwRedacted(tool: Tool, error: unknown): never {
  throw tool.settings ? redactModule().redact(tool, error) : error;
}

export function hostOf(launcher: Tool & Emitter): Host {
  const report: Host['report'] = (event, ...args) => {
    const shown = launcher.settings ? redactedArguments(launcher, event, args) : args;
    // A tool written for liftoff expects silence. One with settings would otherwise hide a misspelt key from its user.
    if (event === 'warning' && launcher.settings && launcher.listenerCount(event) === 0) {
      printModule().printWarning(launcher, messageOf(shown[0]));
    }
    launcher.emit<string>(event, ...shown);
  };
  return { tool: launcher, report };
}

function redactedArguments(tool: Tool, event: string, args: readonly unknown[]): readonly unknown[] {
  if (event === 'warning') return [redactModule().redact(tool, args[0])];
  if (!event.endsWith(':failure')) return args;
  return [redactModule().redactName(tool, args[0]), redactModule().redact(tool, args[1])];
}
