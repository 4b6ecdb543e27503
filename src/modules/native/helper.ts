// Node has no synchronous API for ES modules. It does run one for `require`, and such a helper can act for us.
import Module from 'node:module';
import path from 'node:path';
import { expressionFor, importOf, newNumber } from '../../base/node/generated';
import { HAS_REQUIRE_MODULE } from '../../base/node/releases';
import { compileInto, needsImport, OWN_FILE, STAND_IN } from '../../base/node/require';
import { currentLoad } from '../graph/loads';
import { runtime } from '../runtimes/runtime';

export const CAN_ASK_NODE = runtime.isHookable && HAS_REQUIRE_MODULE;

export function runHelper<T>(source: string, file = `${OWN_FILE}.${newNumber()}.mjs`): T {
  const helper = new Module(file);
  compileInto(helper, source, file, 'module');
  return helper.exports as T;
}

/** The helper modules, by name. Node keeps each helper for ever, so one that is asked for again must not be a new one. */
const helpers = new Map<string, unknown>();

function keptHelper<T>(source: string, file?: string): T {
  const name = file ?? source;
  if (!helpers.has(name)) helpers.set(name, runHelper(source, file));
  return helpers.get(name) as T;
}

/** Node's own `import.meta.resolve`, and so under its flags, conditions and hooks. The file need not exist. */
export function resolveWithNode(specifier: string, importer: string): string {
  const source = 'export const resolve = (specifier) => import.meta.resolve(specifier);';
  const standIn = path.join(path.dirname(importer), STAND_IN);
  try {
    return keptHelper<{ resolve(specifier: string): string }>(source, standIn).resolve(specifier);
  } catch (error) {
    const fault = error as Error;
    fault.message = fault.message.replaceAll(standIn, () => importer);
    throw fault;
  }
}

/** The true namespace of an ES module, without waiting. */
export function namespaceAt(url: string, attributes?: Record<string, string>): Record<string, unknown> {
  const source = `${importOf(url, attributes, '* as namespace')} export { namespace };`;
  return keptHelper<{ namespace: Record<string, unknown> }>(source).namespace;
}

/**
 * Above an uncaught error, Node prints the line that last threw it, which would be one of ours. An error that has come
 * out of an ES module keeps the line that made it instead. So this throws it from one, which Node then keeps for
 * ever. A load catches its errors, and so needs none of this.
 */
export function rethrowWithSourceLine(error: unknown): never {
  const mayGoUncaught = !currentLoad() && !needsImport(error);
  if (!CAN_ASK_NODE || !mayGoUncaught || Object(error) !== error) throw error;
  return runHelper<never>(`throw ${expressionFor(error)};`);
}
