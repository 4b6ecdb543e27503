// Lets another loader serve TypeScript to `require`, and covers for what it cannot do.
import fs from 'node:fs';
import { LiftoffError } from '../../base/liftoff-error';
import { HAS_SYNC_HOOKS } from '../../base/node/releases';
import {
  compileInto,
  handlers,
  hasLoaderFlag,
  needsImport,
  type CompilingModule,
  type Handler,
} from '../../base/node/require';
import { codeOf, messageOf } from '../../base/values';
import { compilesAsCommonJs, isDeclaredModule } from '../../discover/module-kind';
import { compiledJavaScript, compiledOf, promoteToModule } from '../../typescript/compiled';
import { topLevelAwaitError } from '../../typescript/linking/graph';
import type { Compiled, Format } from '../../typescript/types';
import { requireCompiled, requireTypeScript } from './for-require';

/** Has another handler run a file. Returns false if it refuses the file for being an ES module, as ts-node does. */
export function requireWith(other: Handler, host: NodeJS.Module, file: string): boolean {
  const restore = finishCompiling(host as CompilingModule, file);
  try {
    other(host, file);
    return true;
  } catch (error) {
    const namesFile = messageOf(error).split('\n', 1)[0]?.includes(file);
    if (codeOf(error) === 'ERR_REQUIRE_ESM' && namesFile && isDeclaredModule(file)) return false;
    const compiled = compiledIfPossible(file);
    if (needsImport(error) && compiled?.requests.length) promoteToModule(file);
    // Each loader has its own error for top-level await, and tools know only Node's.
    throw compiled?.hasTopLevelAwait ? topLevelAwaitError(file) : error;
  } finally {
    restore();
  }
}

/** Does what a handler leaves undone. */
function finishCompiling(host: CompilingModule, file: string): () => void {
  return intercept(host, (code, format) => {
    // nyc's handler, for one, compiles nothing.
    if (code === fs.readFileSync(file, 'utf8')) return requireTypeScript(host, file);
    if (format === 'module' || compilesAsCommonJs(code)) return compileInto(host, code, file, format);
    // ts-node under `"module": "esnext"` leaves `import` in place. Node would look for JavaScript behind each one.
    return requireCompiled(host, file, compiledJavaScript(file, code));
  });
}

/** A hook given to `registerHooks` is asked only by Node's own handler. Returns false if none changed the source. */
export function requireThroughHooks(host: NodeJS.Module, file: string): boolean {
  if (!HAS_SYNC_HOOKS || !hasLoaderFlag()) return false;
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

function compiledIfPossible(file: string): Compiled | undefined {
  try {
    return compiledOf(file);
  } catch (error) {
    // The other loader has the better word on a file that it was given.
    if (error instanceof LiftoffError) return undefined;
    throw error;
  }
}
