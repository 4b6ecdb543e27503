// The parts of Node's loading that only loaders and ES modules need.
import { moduleClass } from './module-class';
import { IS_SANDBOXED, OWN_FILE } from './require';
import { IS_NODE } from './runtime';
import { codeOf } from '../values';

/** Written out, `import()` would be rewritten by a tool's bundler. */
export function nodeImport(url: string): Promise<unknown> {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the text is constant
  if (!IS_NODE || IS_SANDBOXED) return (new Function('url', 'return import(url)') as typeof nodeImport)(url);
  // Unlike `new Function`, this is allowed under --disallow-code-generation-from-strings.
  const host = new (moduleClass())(OWN_FILE);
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

export function nodeModulePaths(folder: string): string[] {
  return (moduleClass() as unknown as { _nodeModulePaths(folder: string): string[] })._nodeModulePaths(folder);
}
