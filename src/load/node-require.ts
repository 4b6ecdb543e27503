import Module from 'node:module';
import { codeOf } from '../base/values';

/** Node's real `require`. The one that a module is given may be a bundler's or a loader's, with no `extensions`. */
export const nodeRequire = Module.createRequire(__filename);

export type Handler = ((module: NodeJS.Module, file: string) => unknown) & { isBuiltIn?: true };

/** `require.extensions`. interpret's stubs put `null` in it. */
export const handlers = nodeRequire.extensions as Record<string, Handler | null | undefined>;

export function hasForeignHandler(extension: string): boolean {
  const handler = handlers[extension];
  return Boolean(handler && !handler.isBuiltIn);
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
  return (Module as unknown as { _nodeModulePaths(folder: string): string[] })._nodeModulePaths(folder);
}
