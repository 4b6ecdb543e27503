// The default loader of JavaScript and TypeScript.
import path from 'node:path';
import { createContext, type Host, type Script } from '../../base/context';
import { isTypeScript } from '../../base/extensions';
import { onDemand } from '../../base/node/on-demand';
import { ASYNC_ADVICE, settled } from '../../base/settled';
import { runAsync, runSync, type Steps } from '../../base/steps';
import { readText } from '../../data/text';
import { formatOfExports } from '../../load/data-kind';
import { runModule } from '../../load/script';
import { moduleCache } from '../../modules/graph/table';

const loadersModule = onDemand(() => import('../../load/loaders'));
const scriptErrorModule = onDemand(() => import('../../load/errors/script-error'));

/** An explorer has no events, so its warnings are the process's. */
export const HOST: Host = {
  tool: { processTitle: '', moduleName: '', configName: '', extensions: {}, searchPaths: [] },
  report: (event, ...[warning]) => event === 'warning' && process.emitWarning(warning as Error),
};

interface Run extends Script {
  /** `'module'` also stands for TypeScript. */
  outcome: 'commonjs' | 'module' | 'failure';
}

/** A loader is told only a path and a text, and a tool may wrap ours in its own. So these are kept here, by path. */
export const lastRuns = new Map<string, Run>();
/** The scripts that an explorer is about to load with its caches cleared or off. */
export const wantedFresh = new Set<string>();

export function loadScriptSync(file: string): unknown {
  return runSync(run(path.resolve(file), false));
}

export async function loadScript(file: string): Promise<unknown> {
  return runAsync(run(path.resolve(file), true));
}

/** An unchanged script runs again only where cosmiconfig would run it, since it may add to a preset each time. */
function mustRunAgain(file: string, isAsync: boolean): boolean {
  const isWanted = wantedFresh.delete(file);
  const last = lastRuns.get(file);
  if (!last) return isWanted || (!isAsync && file in moduleCache);
  if (last.outcome === 'failure' || (last.outcome === 'commonjs' && !isAsync)) return true;
  return last.hasChanged() || (isWanted && last.hasUnknownImports());
}

function* run(file: string, isAsync: boolean): Steps<unknown> {
  const context = { ...createContext(HOST), freshFrom: mustRunAgain(file, isAsync) ? process.uptime() : undefined };
  let outcome: Run['outcome'] = 'failure';
  if (isTypeScript(file)) loadersModule().registerLoader(HOST, { path: file, extensions: {} }, path.dirname(file));
  try {
    return yield* runModule(context, file, function* (exported) {
      const isModule = isModuleOf(file, exported);
      const config = isModule ? defaultOf(exported as { default?: unknown }, isAsync) : exported;
      const value = isAsync ? yield* settled(config, file, file) : config;
      outcome = isModule || isTypeScript(file) ? 'module' : 'commonjs';
      return value;
    });
  } catch (cause) {
    const error = scriptErrorModule().scriptError(file, cause);
    error.message = error.message.replace(
      ASYNC_ADVICE,
      'cosmiconfigSync() cannot wait for. The tool must use cosmiconfig().',
    );
    throw error;
  } finally {
    for (const script of context.trace.scripts.values()) lastRuns.set(file, { ...script, outcome });
  }
}

/** What CommonJS exports is the config as it is, even with `__esModule`, or if it is another file's namespace. */
function isModuleOf(file: string, exported: unknown): boolean {
  const { __esModule, [Symbol.toStringTag]: tag } = Object(exported) as Record<string | symbol, unknown>;
  if (isTypeScript(file)) return tag === 'Module' || Boolean(__esModule);
  return tag === 'Module' && !isCommonJs(readText(file));
}

function isCommonJs(text: string): boolean {
  return text.includes('exports') && formatOfExports(text) === 'commonjs';
}

/** For want of a default export, cosmiconfig's sync explorer gives the named ones. */
function defaultOf(module: { default?: unknown }, isAsync: boolean): unknown {
  return isAsync || 'default' in module ? module.default : { ...module };
}
