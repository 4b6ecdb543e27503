import path from 'node:path';
import { isTypeScript } from '../base/built-in';
import type { Context } from '../base/context';
import { IS_SANDBOXED, LACKS_YARNS_HOOKS, needsImport, nodeImport, nodeRequire, OWN_FILE } from '../base/node-require';
import { onDemand } from '../base/on-demand';
import { IS_NODE } from '../base/runtime';
import { fork, needsAsync, type Steps } from '../base/steps';
import { realPathOf, statOf } from '../discover/folders';
import { isModule } from './module-kind';

const typescriptModule = onDemand<typeof import('./typescript/register')>(() => require('./typescript/register'));

/** What each ES module gave when it was last run again. Node's own cache still has its first run. */
const rerun = new Map<string, unknown>();

/** Whether `import()` should be tried on a file that `require` refused with this error. */
export function shouldImport(file: string, error: unknown): boolean {
  if (!needsImport(error)) return false;
  const real = nodeRequire.resolve(file);
  return isOursToLoad(real) ? typescriptModule().isEsModule(real) : isModule(real);
}

export function requireFile(file: string): unknown {
  return IS_SANDBOXED && isOursToLoad(file) ? typescriptModule().requireInSandbox(file) : nodeRequire(file);
}

export function isOursToLoad(file: string): boolean {
  return IS_NODE && isTypeScript(file);
}

export async function importFile(file: string, query = ''): Promise<unknown> {
  const real = nodeRequire.resolve(file);
  if (isOursToLoad(real)) return typescriptModule().importTypeScript(real);
  return nodeImport(process.getBuiltinModule('node:url').pathToFileURL(real).href + query);
}

/** Runs a config module and returns what it exports: its default export, if it has one. */
export function* runModule(context: Context, file: string): Steps<unknown> {
  const stats = statOf(file);
  // Node would wait for ever for a pipe's writer.
  if (stats && !stats.isFile() && !stats.isDirectory()) throw new Error(`${file} is not a regular file.`);
  // Node remembers where a link led, and it may lead elsewhere by now.
  const real = nodeRequire.resolve(context.reload ? realPathOf(file) : file);
  if (context.reload) forget(real);
  // Node keeps an ES module for ever, so only a new URL runs it again.
  const query = context.reload ? `?reload=${process.hrtime.bigint()}` : '';
  const importIt = (cause?: unknown): Steps<unknown> =>
    fork(
      () => {
        throw needsAsync(
          cause ? `${file} uses top-level await` : `${file} is an ES module, and running it again takes import()`,
          file,
          cause,
        );
      },
      () => importFile(real, query),
    );
  if (context.reload && /\.m?js$/.test(real) && isModule(real)) rerun.set(real, yield* importIt());
  if (rerun.has(real)) return defaultOf(rerun.get(real));
  try {
    if (!LACKS_YARNS_HOOKS || isTypeScript(real) || !isModule(real)) return defaultOf(requireFile(real));
    return defaultOf(
      yield* fork(
        () => requireFile(real),
        () => importFile(real),
      ),
    );
  } catch (error) {
    if (!shouldImport(real, error)) throw error;
    return defaultOf(yield* importIt(error));
  } finally {
    noteDependencies(nodeRequire.cache[real], context.trace.filesRead);
  }
}

function forget(file: string): void {
  const files = new Set([file]);
  noteDependencies(nodeRequire.cache[file], files);
  rerun.delete(file);
  for (const each of files) delete nodeRequire.cache[each];
}

function defaultOf(exported: unknown): unknown {
  const module = Object(exported) as { __esModule?: unknown; default?: unknown; [Symbol.toStringTag]?: unknown };
  if (!module.__esModule && module[Symbol.toStringTag] !== 'Module') return exported;
  return 'default' in module ? module.default : { ...module };
}

/** The project's own files that a config required are part of that config. */
function noteDependencies(module: NodeJS.Module | undefined, files: Set<string>): void {
  for (const child of module?.children ?? []) {
    const { filename } = child;
    if (files.has(filename) || filename.split(path.sep).includes('node_modules') || filename === OWN_FILE) continue;
    files.add(filename);
    noteDependencies(child, files);
  }
}
