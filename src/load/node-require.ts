import { createRequire } from 'node:module';
import { codeOf } from '../values';

/** Node's real `require`. The one that a module is given may be a bundler's or a loader's, with no `extensions`. */
export const nodeRequire = createRequire(__filename);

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
