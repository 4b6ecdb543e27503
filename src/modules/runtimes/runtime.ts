// What runs this process: Node, a test runner's sandbox such as jest's, or Bun or Deno.
import Module from 'node:module';
import path from 'node:path';
import { onDemand } from '../../base/node/on-demand';
import { handlers, HAS_NODES_LOADER, nodeModulePaths, nodeRequire, OWN_FILE } from '../../base/node/require';
import { IS_NODE } from '../../base/node/runtime';
import type { Runtime } from './types';

const sandboxModule = onDemand(() => import('./sandbox'));

const node: Runtime = {
  isHookable: true,
  runsCompiledCode: true,
  cache: nodeRequire.cache,
  // A `require` function holds on to the files that it loads, so each gets a new one.
  require: (file) => (Module.isBuiltin(file) ? nodeRequire : Module.createRequire(OWN_FILE))(file) as unknown,
  createModule: (file) =>
    Object.assign(new Module(file), { filename: file, paths: nodeModulePaths(path.dirname(file)) }),
  runAsJavaScript: (cjsModule, file) => handlers['.js']?.(cjsModule, file),
};

function choose(): Runtime {
  if (HAS_NODES_LOADER) return node;
  return IS_NODE ? sandboxModule().sandbox : { ...node, isHookable: false, runsCompiledCode: false };
}

export const runtime = choose();
