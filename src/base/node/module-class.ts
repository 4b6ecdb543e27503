import type NodeModule from 'node:module';
import { IS_NODE } from './runtime';

/**
 * The class of Node's CommonJS modules. Asking for `node:module` loads Node's code for source maps and ES modules, so
 * that is done only where our own module is a bundler's, a test runner's or the esm loader's.
 */
export function moduleClass(): typeof NodeModule {
  const own = module.constructor as typeof NodeModule | undefined;
  const isNodesOwn = IS_NODE && own !== undefined && 'isPreloading' in own.prototype;
  return isNodesOwn ? own : process.getBuiltinModule('node:module');
}
