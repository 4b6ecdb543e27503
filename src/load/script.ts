import Module from 'node:module';
import type { Context, Script } from '../base/context';
import { isOursToLoad, isTypeScript } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import { IS_SANDBOXED, nodeRequire, OWN_FILE } from '../base/node/require';
import { IS_NODE } from '../base/node/runtime';
import { needsAsync, settled } from '../base/settled';
import { fork, type Steps } from '../base/steps';
import { realPathOf, statOf } from '../discover/folders';
import { loads, type Load } from '../modules/graph/table';
import { requireOnce } from '../modules/imports/once';
import { followRequire } from '../modules/imports/record';
import { graphOf, stampGraph, textOf } from '../modules/refresh/version';

const doorModule = onDemand(() => import('../modules/entries/load-compiled'));
const importingModule = onDemand(() => import('../modules/entries/load-async'));
const reloadModule = onDemand(() => import('../modules/refresh/refresh'));
const surveyModule = onDemand(() => import('../modules/refresh/changes'));

const EXTRA_FRAMES = 500;

export function requireFile({ file, config }: Load): unknown {
  const isReload = config?.freshFrom !== undefined;
  if (IS_SANDBOXED && (isReload || isOursToLoad(file))) return doorModule().requireInSandbox(file);
  // A `require` function holds on to the modules that it loads, so each reload makes a new one.
  return (isReload ? Module.createRequire(OWN_FILE) : nodeRequire)(file);
}

/** Runs a config module. Unless `valueOf` is given, its value is its default export if it has one, awaited. */
export function* runModule(
  context: Context,
  file: string,
  valueOf = (exported: unknown): Steps<unknown> => settled(defaultOf(exported, file), file, file),
): Steps<unknown> {
  const stats = statOf(file);
  // Node would wait for ever for a pipe's writer.
  if (stats && !stats.isFile() && !stats.isDirectory()) throw new Error(`${file} is not a regular file.`);
  const load = rowFor(context, file);
  context.trace.scripts.set(file, scriptOf(load, file));
  return yield* asConfig(context, load, function* () {
    return yield* valueOf(yield* exportsOf(load, file));
  });
}

/** Calls the function that a script exports. What that loads is part of the config too. */
export function* callExported(context: Context, file: string, call: () => unknown): Steps<unknown> {
  return yield* asConfig(context, loads.rowOf(nodeRequire.resolve(realPathOf(file))), () =>
    settled(call(), file, file),
  );
}

function rowFor({ tool, report, freshFrom: asked }: Context, given: string): Load {
  followRequire();
  loads.forgetFailures();
  // Node remembers where a link led, and it may lead elsewhere by now.
  const known = loads.rowOf(nodeRequire.resolve(asked === undefined ? given : realPathOf(given)));
  const { file } = known;
  // Node may remember for ever that a module failed to link. Nothing of it has run, so to reload it is harmless.
  const isUnlinked = known.state === 'failed' && [...graphOf(known)].some(({ linkError }) => linkError);
  const freshFrom = asked ?? (isUnlinked ? process.uptime() : undefined);
  if (freshFrom !== undefined && IS_NODE) doorModule().addJavaScriptHandlers();
  const load = freshFrom === undefined ? known : reloadModule().forgetConfig(known, freshFrom);
  load.config = { ...loads.configs.get(file), file, host: { tool, report }, freshFrom };
  return load;
}

function* asConfig({ onScript }: Context, load: Load, run: () => Steps<unknown>): Steps<unknown> {
  const text = textOf(load.file);
  const stopRunning = loads.startRunning(load);
  load.state = 'running';
  onScript?.(true);
  try {
    const value = yield* run();
    load.state = 'done';
    stampGraph(load, text);
    return value;
  } catch (error) {
    load.state = 'failed';
    throw error;
  } finally {
    stopRunning();
    onScript?.(false);
  }
}

function* exportsOf(load: Load, file: string): Steps<unknown> {
  yield* fork(
    () => undefined,
    () => importingModule().finishLinking(load),
  );
  const mustImport = IS_NODE
    ? load.readiness === 'waits' && !load.isStaleInNode
    : importingModule().isKeptByRuntime(load);
  let refusal: unknown;
  try {
    if (!mustImport) return requireOnce(load, () => withLongStacks(load));
  } catch (error) {
    if (!importingModule().isRefusalOf(load, error)) throw error;
    refusal = error;
  }
  const reason = IS_NODE || refusal ? 'uses top-level await' : 'is an ES module, and running it again takes import()';
  return yield* fork(
    () => {
      throw needsAsync(`${file} ${reason}`, file, refusal);
    },
    () => importingModule().importFile(load),
  );
}

function scriptOf(load: Load, given: string): Script {
  const real = realPathOf(given);
  return {
    files: () => Array.from(surveyModule().survey(load), ({ file }) => file).slice(1),
    footprint: () => surveyModule().footprintOf(load),
    hasChanged: () => realPathOf(given) !== real || surveyModule().hasChanged(load),
    hasUnknownImports: () => surveyModule().hasUnknownImports(load),
  };
}

/** Node's own functions fill the ten frames of a stack, and would leave out the user's `require` that failed. */
function withLongStacks(load: Load): unknown {
  const limit = Error.stackTraceLimit;
  // This fails, harmlessly, under --frozen-intrinsics.
  Reflect.set(Error, 'stackTraceLimit', limit + EXTRA_FRAMES);
  try {
    return requireFile(load);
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
