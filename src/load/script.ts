import fs from 'node:fs';
import type { Context } from '../base/context';
import { isOursToLoad, isTypeScript } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import { LACKS_YARNS_HOOKS } from '../base/node/releases';
import { IS_SANDBOXED, nodeRequire } from '../base/node/require';
import { settled } from '../base/settled';
import { fork, type Steps } from '../base/steps';
import { isPlainObject } from '../base/values';
import { isFile, realPathOf, statOf } from '../discover/folders';
import { noteDependencies, reruns } from './dependencies';

const typescriptModule = onDemand<typeof import('./doors/register')>(() => require('./doors/register'));
const rerunModule = onDemand<typeof import('./rerun')>(() => require('./rerun'));
const importingModule = onDemand<typeof import('./importing')>(() => require('./importing'));

const EXTRA_FRAMES = 500;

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
  const run = (): Steps<unknown> => exportsOf(context, file, real);
  return defaultOf(yield* context.reload ? rerunModule().runAgain(context, file, real, run) : run(), file);
}

function* exportsOf(context: Context, file: string, real: string): Steps<unknown> {
  if (!context.reload && reruns.latest.has(real)) return reruns.latest.get(real);
  try {
    if (!LACKS_YARNS_HOOKS || !importingModule().isJavaScriptModule(real)) return withLongStacks(real);
    return yield* fork(
      () => requireFile(real),
      () => importingModule().importFile(real),
    );
  } catch (error) {
    if (!importingModule().shouldImport(real, error)) throw error;
    return yield* importingModule().importOrRefuse(file, real, context.reload, error);
  } finally {
    noteDependencies(nodeRequire.cache[real], context.trace.filesRead);
  }
}

/** Calls the function that a script exports. What that loads is part of the config too. */
export function* callExported(context: Context, file: string, call: () => unknown): Steps<unknown> {
  const real = realPathOf(file);
  try {
    return yield* settled(call(), file, file);
  } catch (error) {
    if (context.reload) rerunModule().noteFailure(context, real, error, []);
    throw error;
  } finally {
    noteDependencies(nodeRequire.cache[real], context.trace.filesRead);
  }
}

/** Node's own functions fill the ten frames of a stack, and would leave out the user's `require` that failed. */
function withLongStacks(file: string): unknown {
  const limit = Error.stackTraceLimit;
  // This fails, harmlessly, under --frozen-intrinsics.
  Reflect.set(Error, 'stackTraceLimit', limit + EXTRA_FRAMES);
  try {
    return requireFile(file);
  } finally {
    if (Error.stackTraceLimit === limit + EXTRA_FRAMES) Error.stackTraceLimit = limit;
  }
}

function defaultOf(exported: unknown, file: string): unknown {
  const module = Object(exported) as { __esModule?: unknown; default?: unknown; [Symbol.toStringTag]?: unknown };
  const isNamespace = module[Symbol.toStringTag] === 'Module';
  if (!module.__esModule && !isNamespace) return exported;
  if ('default' in module) return module.default;
  const named = { ...module };
  if (isNamespace || isTypeScript(file)) namedExports.add(named);
  return named;
}

const namedExports = new WeakSet<object>();

/** Whether a script's value is its named exports, for want of a default one. */
export function lacksDefaultExport(value: unknown): boolean {
  return namedExports.has(value as object);
}

/** Whether a script's value is empty because the script has no export, and not because it exports `{}`. */
export function exportsNothing(file: string, value: unknown): boolean {
  if (!isPlainObject(value) || Object.keys(value).length > 0) return value === undefined;
  if (lacksDefaultExport(value)) return true;
  // Node leaves no sign of whether `module.exports` was assigned.
  const text = isFile(file) ? fs.readFileSync(file, 'utf8') : 'export default';
  return !['module.exports', 'exports.', 'export =', 'export default', 'as default'].some((words) =>
    text.includes(words),
  );
}
