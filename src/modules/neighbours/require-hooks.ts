// Lets another loader serve TypeScript to `require`, and covers for what it cannot do.
import fs from 'node:fs';
import { isTypeScript } from '../../base/extensions';
import { HAS_SYNC_HOOKS } from '../../base/node/releases';
import { compileInto, handlers, HAS_LOADER_FLAG, type CompilingModule, type Handler } from '../../base/node/require';
import { codeOf } from '../../base/values';
import { compilesAsCommonJs } from '../../discover/module-kind';
import { compiledJavaScript } from '../imports/compiled';
import { isModuleByName } from '../native/lookups';
import type { Load, Runner } from '../graph/table';
import { ownRoute } from '../route/route';
import type { Format } from '../../typescript/types';
import { runCompiled } from '../entries/run';

/** Has another handler compile a file, and does what that leaves undone. `runner` is whose it is if nothing changes. */
export function requireWith(other: Handler, host: NodeJS.Module, load: Load, runner: Runner): void {
  const { file } = load;
  const runOurselves = (): void => {
    load.isUnderTypeScript ||= isTypeScript(file);
    runCompiled(host, load, ownRoute(load));
  };
  let hasStarted = false;
  const restore = intercept(host as CompilingModule, (code, format) => {
    hasStarted = true;
    // nyc's handler, for one, compiles nothing.
    const isUnchanged = code === fs.readFileSync(file, 'utf8');
    // Node goes by the `type` that it read first.
    if (isUnchanged && runner === 'node')
      return compileInto(host, code, file, isModuleByName(file) ? 'module' : undefined);
    if (isUnchanged) return runOurselves();
    load.runner = 'loader';
    if ((format === 'module' && !load.isStaleInNode) || compilesAsCommonJs(code))
      return compileInto(host, code, file, format);
    // ts-node under `"module": "esnext"` leaves `import` in place. Node would look for JavaScript behind each one.
    // The test is 'ts-node works under "module": "esnext"'.
    return runCompiled(host, load, { runner: 'linker', compiled: compiledJavaScript(file, code) });
  });
  try {
    other(host, file);
  } catch (error) {
    // ts-node declines an ES module, unless its own options make the file CommonJS. Only it can tell.
    if (hasStarted || codeOf(error) !== 'ERR_REQUIRE_ESM') throw error;
    restore();
    runOurselves();
  } finally {
    restore();
  }
}

/** A hook given to `registerHooks` is asked only by Node's own handler. Returns false if none changed the source. */
export function requireThroughHooks(host: NodeJS.Module, { file, module }: Load): boolean {
  const mayHaveHooks = HAS_SYNC_HOOKS && HAS_LOADER_FLAG;
  if (!mayHaveHooks || !isTypeScript(file) || module) return false;
  let isServed = true;
  const restore = intercept(host as CompilingModule, (code, format) => {
    isServed = code !== fs.readFileSync(file, 'utf8');
    return isServed ? compileInto(host, code, file, format) : undefined;
  });
  try {
    handlers['.js']?.(host, file);
  } finally {
    restore();
  }
  return isServed;
}

/** Takes the code that a handler is about to run, once. Returns a function that undoes this. */
function intercept(host: CompilingModule, take: (code: string, format: Format | undefined) => unknown): () => void {
  const before = Object.getOwnPropertyDescriptor(host, '_compile');
  const restore = (): void => {
    if (before) Object.defineProperty(host, '_compile', before);
    else Reflect.deleteProperty(host, '_compile');
  };
  host._compile = (code, _file, format) => {
    restore();
    return take(code, format as Format | undefined);
  };
  return restore;
}
