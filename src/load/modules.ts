import { isOursToLoad } from '../base/built-in';
import type { Context } from '../base/context';
import { IS_SANDBOXED, LACKS_YARNS_HOOKS, nodeRequire } from '../base/node-require';
import { onDemand } from '../base/on-demand';
import type { Steps } from '../base/steps';
import { fork } from '../base/waiting';
import { realPathOf, statOf } from '../discover/folders';
import { noteDependencies } from './dependencies';

const typescriptModule = onDemand<typeof import('./typescript/register')>(() => require('./typescript/register'));
const rerunModule = onDemand<typeof import('./rerun')>(() => require('./rerun'));
const importingModule = onDemand<typeof import('./importing')>(() => require('./importing'));

/** What each ES module gave when it was last run again. Node's own cache still has its first run. */
const rerun = new Map<string, unknown>();

export function requireFile(file: string): unknown {
  return IS_SANDBOXED && isOursToLoad(file) ? typescriptModule().requireInSandbox(file) : nodeRequire(file);
}

/** Runs a config module and returns what it exports: its default export, if it has one. */
export function* runModule(context: Context, file: string): Steps<unknown> {
  const stats = statOf(file);
  // Node would wait for ever for a pipe's writer.
  if (stats && !stats.isFile() && !stats.isDirectory()) throw new Error(`${file} is not a regular file.`);
  // Node remembers where a link led, and it may lead elsewhere by now.
  const real = nodeRequire.resolve(context.reload ? realPathOf(file) : file);
  if (context.reload) yield* rerunModule().startAfresh(file, real, rerun);
  if (rerun.has(real)) return defaultOf(rerun.get(real));
  try {
    if (!LACKS_YARNS_HOOKS || !importingModule().isJavaScriptModule(real)) return defaultOf(requireFile(real));
    return defaultOf(
      yield* fork(
        () => requireFile(real),
        () => importingModule().importFile(real),
      ),
    );
  } catch (error) {
    if (!importingModule().shouldImport(real, error)) throw error;
    return defaultOf(yield* importingModule().importOrRefuse(file, real, context.reload, error));
  } finally {
    noteDependencies(nodeRequire.cache[real], context.trace.filesRead);
  }
}

function defaultOf(exported: unknown): unknown {
  const module = Object(exported) as { __esModule?: unknown; default?: unknown; [Symbol.toStringTag]?: unknown };
  if (!module.__esModule && module[Symbol.toStringTag] !== 'Module') return exported;
  return 'default' in module ? module.default : { ...module };
}
