// The default loader of JavaScript and TypeScript.
import path from 'node:path';
import { createContext, type Host, type Script } from '../../base/context';
import { isTypeScript } from '../../base/extensions';
import { onDemand } from '../../base/node/on-demand';
import { ASYNC_ADVICE, settled } from '../../base/settled';
import { runAsync, runSync, type Steps } from '../../base/steps';
import { runModule } from '../../load/script';

const loadersModule = onDemand<typeof import('../../load/loaders')>(() => require('../../load/loaders'));
const scriptErrorModule = onDemand<typeof import('../../load/errors/script-error')>(() =>
  require('../../load/errors/script-error'),
);

/** An explorer has no events, so its warnings are the process's. */
export const HOST: Host = {
  tool: { processTitle: '', moduleName: '', configName: '', extensions: {}, searchPaths: [] },
  report: (event, ...[warning]) => event === 'warning' && process.emitWarning(warning as Error),
};

/** A loader is told only a path and a text, and a tool may wrap ours in its own. So these are kept here, by path. */
export const lastRuns = new Map<string, Script>();
export const dueToRunAgain = new Set<string>();

/** cosmiconfig runs a script anew for each sync load, and gives the named exports of one that has no default. */
export function loadScriptSync(given: string): unknown {
  const file = path.resolve(given);
  if (lastRuns.has(file)) dueToRunAgain.add(file);
  return runSync(run(file, false));
}

export async function loadScript(given: string): Promise<unknown> {
  const file = path.resolve(given);
  if (lastRuns.get(file)?.hasChanged()) dueToRunAgain.add(file);
  return runAsync(run(file, true));
}

function* run(file: string, isAsync: boolean): Steps<unknown> {
  const context = { ...createContext(HOST), freshFrom: dueToRunAgain.delete(file) ? process.uptime() : undefined };
  if (isTypeScript(file)) loadersModule().registerLoader(HOST, { path: file, extensions: {} }, path.dirname(file));
  try {
    return yield* runModule(context, file, function* (exported) {
      const config = configOf(exported, file, isAsync);
      return isAsync ? yield* settled(config, file, file) : config;
    });
  } catch (cause) {
    const error = scriptErrorModule().scriptError(file, cause);
    error.message = error.message.replace(
      ASYNC_ADVICE,
      'cosmiconfigSync() cannot wait for. The tool must use cosmiconfig().',
    );
    throw error;
  } finally {
    for (const script of context.trace.scripts.values()) lastRuns.set(file, script);
  }
}

/** What CommonJS exports is the config as it is, even with `__esModule`. */
function configOf(exported: unknown, file: string, isAsync: boolean): unknown {
  const module = Object(exported) as { __esModule?: unknown; default?: unknown; [Symbol.toStringTag]?: unknown };
  const isModule = module[Symbol.toStringTag] === 'Module' || (isTypeScript(file) && module.__esModule);
  if (!isModule) return exported;
  return isAsync || 'default' in module ? module.default : { ...module };
}
