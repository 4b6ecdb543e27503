// The other loaders in the process, such as ts-node, tsx or Babel's hook.
import fs from 'node:fs';
import { extensionOf, isTypeScript } from '../../base/extensions';
import { HAS_SYNC_HOOKS } from '../../base/node/releases';
import { HAS_LOADER_FLAG, type CompilingModule, type Handler } from '../../base/node/require';
import { codeOf } from '../../base/values';
import { isModuleByName } from '../../discover/module-kind';
import { isInPackages } from '../../discover/packages';
import type { Format } from '../../typescript/types';
import type { Row, Way } from '../graph/table';
import { lastCompiled } from '../imports/compiled';

/** By extension, the loader of TypeScript whose require hook lies below ours. */
export const neighbours = new Map<string, 'tsx' | 'other'>();

/** Whether a file should go to a neighbour's require hook, which can make only CommonJS of it. */
export function suitsNeighbour(row: Row, way: Way): boolean {
  const neighbour = neighbours.get(extensionOf(row.file));
  if (!neighbour || row.suffix || isInPackages(row.file)) return false;
  // With tsx an ES module would be a second instance with other rules, and one with no `import.meta.resolve`.
  if (neighbour === 'tsx') return !isModuleByName(row.file) && !lastCompiled.get(row)?.usesMetaResolve;
  return way === 'require' || !isModuleByName(row.file);
}

/** A hook given to `registerHooks` is asked only by Node's own handler, and tells its mind only by what it does. */
export const MAY_HAVE_SYNC_HOOKS = HAS_SYNC_HOOKS && HAS_LOADER_FLAG;

/** Whether a require hook that was installed after ours has wrapped `_compile`, and waits for the file's own text. */
export function waitsForSource(cjsModule: NodeJS.Module | undefined, file: string): boolean {
  if (!cjsModule || !Object.hasOwn(cjsModule, '_compile') || isModuleByName(file)) return false;
  // Most hooks, such as nyc's, can take our output. ts-node would type-check it.
  return !isTypeScript(file) || Symbol.for('ts-node.register.instance') in process;
}

/** Lets a handler compile a file. `run` gets what it made of it, or nothing if it left the file as it is. */
export function offerTo(
  handler: Handler,
  cjsModule: NodeJS.Module,
  file: string,
  run: (output?: { code: string; format: Format | undefined }) => unknown,
): void {
  const before = Object.getOwnPropertyDescriptor(cjsModule, '_compile');
  let hasAnswered = false;
  const restore = (): void => {
    if (before) Object.defineProperty(cjsModule, '_compile', before);
    else Reflect.deleteProperty(cjsModule, '_compile');
  };
  (cjsModule as CompilingModule)._compile = (code, _file, format) => {
    hasAnswered = true;
    restore();
    // nyc's handler, for one, compiles nothing.
    return code === fs.readFileSync(file, 'utf8') ? run() : run({ code, format: format as Format | undefined });
  };
  try {
    handler(cjsModule, file);
  } catch (error) {
    // ts-node declines an ES module, unless its own options make the file CommonJS. Only it can tell.
    if (hasAnswered || codeOf(error) !== 'ERR_REQUIRE_ESM') throw error;
    restore();
    run();
  } finally {
    restore();
  }
}
