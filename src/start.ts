import type { Report } from './context';
import * as lazy from './lazy';
import { isPlainJavaScript } from './load/extensions';
import type { Env, Tool } from './types';

export interface Starter extends Tool {
  requireLocal(name: string, folder: string): unknown;
}

/** The last stage before the tool: runs the preloads in order, then makes the main config loadable. */
export function start(tool: Starter, env: Env, report: Report, done: () => void): void {
  const finish = (): void => {
    if (typeof env.configPath === 'string' && !isPlainJavaScript(env.configPath, tool.extensions)) {
      lazy.mainConfig().makeLoadable({ tool, report }, env.configPath, env.cwd);
    }
    done();
  };
  if (env.preload.length === 0) finish();
  else lazy.preload().preloadInOrder([...new Set(env.preload)], (name) => tool.requireLocal(name, env.cwd), finish);
}
