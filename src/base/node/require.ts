import fs from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import { codeOf } from '../values';
import { ENTRY_FILE, IS_NODE, valuesOfFlag } from './runtime';

/** Where there is no entry file, we are part of the running script. */
export const OWN_FILE = path.resolve(ENTRY_FILE ?? process.argv[1] ?? 'index.js');

/** The name under which we ask Node something from a folder. No file has it. */
export const STAND_IN = '[liftoff-ts].mjs';

/** Whether a file is part of this package, which need not lie in node_modules. */
export function isOwnFile(file: string): boolean {
  return (
    file.startsWith(OWN_FILE) ||
    (path.basename(OWN_FILE) === 'index.js' && path.dirname(file) === path.dirname(OWN_FILE))
  );
}

/** Node's real `require`. The one that a module is given may be a bundler's or a loader's, with no `extensions`. */
export const nodeRequire = Module.createRequire(OWN_FILE);

export type Handler = ((module: NodeJS.Module, file: string) => unknown) & { isBuiltIn?: true };

/** `require.extensions`. interpret's stubs put `null` in it. */
export const handlers = nodeRequire.extensions as Record<string, Handler | null | undefined>;

/** Whether `require` is Node's own. A test runner's, such as jest's, asks no handler, and Bun and Deno have theirs. */
export const HAS_NODES_LOADER = IS_NODE && '.js' in handlers;

export function hasForeignHandler(extension: string): boolean {
  const handler = handlers[extension];
  return Boolean(handler && !handler.isBuiltIn);
}

/** Whether node was given a module that may have registered import hooks. */
export const HAS_LOADER_FLAG =
  valuesOfFlag(['--import', '--loader', '--experimental-loader', '--require', '-r']).length > 0;

/** Written out, `import()` would be rewritten by a tool's bundler. */
export function nodeImport(url: string): Promise<unknown> {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the text is constant
  if (!HAS_NODES_LOADER) return (new Function('url', 'return import(url)') as typeof nodeImport)(url);
  // Unlike `new Function`, this is allowed under --disallow-code-generation-from-strings.
  const host = new Module(OWN_FILE);
  return (compileInto(host, 'return (url) => import(url);', `${OWN_FILE}.import`, 'commonjs') as typeof nodeImport)(
    url,
  );
}

/** Whether `require` refused a module that `import()` can load. */
export function needsImport(error: unknown): boolean {
  return codeOf(error) === 'ERR_REQUIRE_ASYNC_MODULE' || codeOf(error) === 'ERR_REQUIRE_ESM';
}

export type CompilingModule = NodeJS.Module & { _compile(code: string, file: string, format?: string): unknown };

/** Runs code as a module. Every require hook ends in this method, though Node does not document it. */
export function compileInto(
  module: NodeJS.Module,
  code: string,
  file: string,
  format?: 'commonjs' | 'module',
): unknown {
  return (module as CompilingModule)._compile(code, file, format);
}

/** Runs a file as an ES module of Node's, past every require hook. */
export const asModule: Handler = (module, file) => compileInto(module, fs.readFileSync(file, 'utf8'), file, 'module');

export function nodeModulePaths(folder: string): string[] {
  return (Module as unknown as { _nodeModulePaths(folder: string): string[] })._nodeModulePaths(folder);
}
