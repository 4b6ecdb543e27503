// Node has no synchronous API for ES modules. It does run one for `require`, and such a helper can act for us.
import Module from 'node:module';
import path from 'node:path';
import { expressionFor, importOf, newNumber } from '../../base/node/generated';
import { CAN_REQUIRE_MODULES } from '../../base/node/releases';
import { compileInto, IS_SANDBOXED, needsImport, OWN_FILE, STAND_IN } from '../../base/node/require';
import { remembered } from '../../base/remembered';

export const CAN_ASK_NODE = !IS_SANDBOXED && CAN_REQUIRE_MODULES;

export function runHelper<T>(source: string, file = `${OWN_FILE}.${newNumber()}.mjs`): T {
  const helper = new Module(file);
  compileInto(helper, source, file, 'module');
  return helper.exports as T;
}

const resolverIn = remembered((folder) =>
  runHelper<{ resolve(specifier: string): string }>(
    'export const resolve = (specifier) => import.meta.resolve(specifier);',
    path.join(folder, STAND_IN),
  ),
);

/** Node's own `import.meta.resolve`, and so under its flags, conditions and hooks. The file need not exist. */
export function resolveWithNode(specifier: string, importer: string): string {
  const folder = path.dirname(importer);
  try {
    return resolverIn(folder).resolve(specifier);
  } catch (error) {
    const fault = error as Error;
    fault.message = fault.message.replaceAll(path.join(folder, STAND_IN), () => importer);
    throw fault;
  }
}

/** The true namespace of an ES module, without waiting. */
export function namespaceAt(url: string, attributes?: Record<string, string>): Record<string, unknown> {
  const source = `${importOf(url, attributes, '* as namespace')} export { namespace };`;
  return runHelper<{ namespace: Record<string, unknown> }>(source).namespace;
}

/**
 * Above an uncaught error, Node prints the line that last threw it, which would be one of ours. An error that has come
 * out of an ES module keeps the line that made it instead. So this throws it from one.
 */
export function rethrowWithSourceLine(error: unknown): never {
  if (!CAN_ASK_NODE || Object(error) !== error || needsImport(error)) throw error;
  return runHelper<never>(`throw ${expressionFor(error)};`);
}
