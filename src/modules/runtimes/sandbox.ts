// Under jest, `require` asks no handler and has a cache that cannot be written. A config must still run inside the
// sandbox, where the test's `process.env` and mocks are, so this stands in for the little of Node's loader that we use.
import Module from 'node:module';
import path from 'node:path';
import { extensionOf } from '../../base/extensions';
import { handlers, nodeRequire } from '../../base/node/require';
import type { Runtime } from './types';

export const sandbox: Runtime = {
  isHookable: false,
  runsCompiledCode: true,
  cache: {},
  require: requireFile,
  createModule,
  runAsJavaScript(cjsModule, file) {
    // jest has a cache of its own, which a test may empty.
    delete sandbox.cache[file];
    cjsModule.exports = Module.createRequire(file)(file) as unknown;
  },
};

function requireFile(file: string): unknown {
  if (Module.isBuiltin(file)) return nodeRequire(file);
  const known = sandbox.cache[file];
  if (known) return known.exports;
  const cjsModule = createModule(file);
  sandbox.cache[file] = cjsModule;
  try {
    (handlers[extensionOf(file)] ?? handlers['.js'] ?? sandbox.runAsJavaScript)(cjsModule, file);
  } catch (error) {
    delete sandbox.cache[file];
    throw error;
  }
  cjsModule.loaded = true;
  return cjsModule.exports;
}

function createModule(file: string): NodeJS.Module {
  const theirs = Module.createRequire(file);
  const cjsModule = {
    id: file,
    filename: file,
    exports: {},
    children: [],
    loaded: false,
    require: (request: string): unknown => (path.isAbsolute(request) ? requireFile(request) : theirs(request)),
    _compile(code: string): unknown {
      // An indirect eval runs in the sandbox's own global scope.
      const evaluate = eval;
      const body = evaluate(
        `(function (exports, require, module, __filename, __dirname) {${code}\n})\n//# sourceURL=${file}`,
      ) as (...all: unknown[]) => unknown;
      const ownRequire = Object.assign((request: string) => cjsModule.require(request), theirs);
      return body.call(cjsModule.exports, cjsModule.exports, ownRequire, cjsModule, file, path.dirname(file));
    },
  };
  return cjsModule as unknown as NodeJS.Module;
}
