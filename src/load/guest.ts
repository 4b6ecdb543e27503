// A load for an explorer or for `importFile`. It is fresh, registers no other loader, and leaves the tool's own modules as they were.
import path from 'node:path';
import type { Host } from '../base/context';
import { isTypeScript } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import { hasForeignHandler } from '../base/node/require';
import { ASYNC_ADVICE } from '../base/settled';
import type { Steps } from '../base/steps';
import { isDependedOn } from '../discover/dependencies';
import { loadScript, type ScriptOptions } from '../modules/entries/load';
import type { Load } from '../modules/graph/loads';
import type { Row } from '../modules/graph/table';
import { runtime } from '../modules/runtimes/runtime';
import { assertRunnable } from './script';

const installModule = onDemand(() => import('../modules/entries/install'));
const scriptErrorModule = onDemand(() => import('./errors/script-error'));

/** A guest has no events, so its warnings are the process's. */
export const GUEST: Host = {
  tool: { processTitle: '', moduleName: '', configName: '', extensions: {}, searchPaths: [] },
  report: (event, ...[warning]) => event === 'warning' && process.emitWarning(warning as Error),
};

interface Options extends Pick<ScriptOptions, 'rules' | 'runsAgain' | 'followsComputedImports'> {
  /** Ends the message about a file that awaits, in place of the launcher's advice. */
  asyncAdvice: string;
}

export function* loadAsGuest<T>(file: string, options: Options, use: (row: Row, load: Load) => Steps<T>): Steps<T> {
  const needsHooks = runtime.runsCompiledCode && (isTypeScript(file) || options.rules !== undefined);
  // tsx ran the configs of a project that lists it, and forgave their JavaScript more than Node does.
  const standsInForTsx = isTypeScript(file) && !hasForeignHandler('.ts') && isDependedOn('tsx', path.dirname(file));
  const rules = standsInForTsx ? 'tsx' : options.rules;
  const unhook = needsHooks ? installModule().hookTypeScript() : undefined;
  try {
    assertRunnable(file);
    return (yield* loadScript(file, { ...options, ...(rules && { rules }), host: GUEST, reruns: 'changed' }, use)) as T;
  } catch (cause) {
    const error = scriptErrorModule().scriptError(file, cause);
    throw Object.assign(error, { message: error.message.replace(ASYNC_ADVICE, options.asyncAdvice) });
  } finally {
    unhook?.();
  }
}
