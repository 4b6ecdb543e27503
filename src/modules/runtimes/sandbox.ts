// Under jest, `require` asks no handler and has a cache that cannot be written. A config must still run inside the
// sandbox, where the test's `process.env` and mocks are, so this stands in for the little of Node's loader that we use.
import Module from 'node:module';
import path from 'node:path';
import { extensionOf } from '../../base/extensions';
import { handlers } from '../../base/node/require';
import { loads, moduleCache } from '../graph/table';
import { route } from '../route/route';

/** `require` of a file by its path. */
export function requireInSandbox(file: string): unknown {
  const known = moduleCache[file];
  if (known) return known.exports;
  if (route(loads.rowOf(file), { way: 'require' }).runner === 'node') return Module.createRequire(file)(file);
  const host = sandboxedHost(file);
  moduleCache[file] = host;
  try {
    (handlers[extensionOf(file)] ?? handlers['.js'])?.(host, file);
  } catch (error) {
    delete moduleCache[file];
    throw error;
  }
  host.loaded = true;
  return host.exports;
}

export function sandboxedHost(file: string): NodeJS.Module {
  const theirs = Module.createRequire(file);
  const host = {
    id: file,
    filename: file,
    exports: {},
    children: [],
    loaded: false,
    require: (request: string): unknown => (path.isAbsolute(request) ? requireInSandbox(request) : theirs(request)),
    _compile(code: string): unknown {
      // An indirect eval runs in the sandbox's own global scope.
      const evaluate = eval;
      const body = evaluate(
        `(function (exports, require, module, __filename, __dirname) {${code}\n})\n//# sourceURL=${file}`,
      ) as (...all: unknown[]) => unknown;
      const ownRequire = Object.assign((request: string) => host.require(request), theirs);
      return body.call(host.exports, host.exports, ownRequire, host, file, path.dirname(file));
    },
  };
  return host as unknown as NodeJS.Module;
}
