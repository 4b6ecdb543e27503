// Loads what an ES module of ours imports from Node, and gives it the shape that Node would.
import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { extensionOf } from '../../base/extensions';
import { NAMES_MODULE_EXPORTS } from '../../base/node/releases';
import { handlers } from '../../base/node/require';
import { CAN_ASK_NODE, namespaceAt } from '../ask-node';
import { isModuleByName, remembered } from '../lookups';
import type { Foreign, Loaded } from './graph';
import { createNamespace, type Exports, type Namespace } from './namespace';
import { moduleCache, registry } from './registry';

const SCRIPTS = ['.js', '.mjs', '.cjs', '.jsx', '.ts', '.mts', '.cts'];
const WHOLE_EXPORTS = NAMES_MODULE_EXPORTS ? ['default', 'module.exports'] : ['default'];

/** In a cycle, a function may be called before its module's imports have had their turn. */
export function loadedOf(foreign: Foreign): Loaded {
  foreign.loaded ??= requireForeign(foreign);
  return foreign.loaded;
}

/** Only the true namespace keeps `readFileSync` as it was after `fs.readFileSync` is replaced. */
const builtIn = remembered((name): Loaded => ({ namespace: namespaceAt(name) }));

function requireForeign(foreign: Foreign): Loaded {
  const { url = '', file, suffix, importer } = foreign;
  if (Module.isBuiltin(url)) return CAN_ASK_NODE ? builtIn(url) : asCommonJs(importer.requireNatively(url), 'built in');
  if (!file || (suffix && isNativeModule(file))) return { namespace: namespaceAt(urlOf(foreign)) };
  // A .ts file with `export default` is taken at its word, even where it is compiled to CommonJS.
  const isAsWritten = foreign.isCompiled && !['.cts', '.cjs', '.js'].includes(extensionOf(file));
  const isNewInstance = suffix !== '' && (isAsWritten || extensionOf(file) === '.json');
  const exported: unknown = isNewInstance ? requireAgain(foreign, file) : importer.requireNatively(file);
  const isNamespace = types.isModuleNamespaceObject(exported);
  if (isNamespace && !('__esModule' in (exported as object))) return { namespace: exported as Namespace };
  // `require` adds `__esModule` to a namespace, or gives only its export named "module.exports".
  if (isNamespace || isNativeModule(file)) return { namespace: namespaceAt(urlOf(foreign)) };
  const loaded = asCommonJs(exported, isAsWritten ? 'as written' : 'copied');
  const isFinished = isAsWritten && moduleCache[file]?.loaded && (exported as Namespace | undefined)?.__esModule;
  return isFinished ? { ...loaded, has: hasNameIn(exported) } : loaded;
}

/** A query makes a new instance of JSON, and of a file that was written as a module, whatever it is compiled to. */
function requireAgain({ suffix, importer }: Foreign, file: string): unknown {
  const { instances } = registry;
  if (instances.has(file + suffix)) return instances.get(file + suffix);
  const first = moduleCache[file];
  delete moduleCache[file];
  try {
    instances.set(file + suffix, importer.requireNatively(file));
    return instances.get(file + suffix);
  } finally {
    if (first) moduleCache[file] = first;
    else delete moduleCache[file];
  }
}

export async function importForeign(foreign: Foreign): Promise<Loaded> {
  const options = foreign.attributes && { with: foreign.attributes };
  return { namespace: (await foreign.importer.importNatively(urlOf(foreign), options)) as Namespace };
}

/** `import()` has the better claim on an ES module, since before Node 22.15 `require` passes no import hooks. */
export function isRequirable({ url = '', file, isCompiled }: Foreign): boolean {
  if (!file) return Module.isBuiltin(url);
  const extension = extensionOf(file);
  const isKnown = SCRIPTS.includes(extension) || Boolean(handlers[extension]);
  return isCompiled || (isKnown && !isNativeModule(file));
}

function isNativeModule(file: string): boolean {
  return ['.js', '.mjs'].includes(extensionOf(file)) && isModuleByName(file);
}

function urlOf({ url, file, suffix }: Foreign): string {
  return file ? pathToFileURL(file).href + suffix : (url as string);
}

function hasNameIn(exported: unknown): (name: string) => boolean {
  return (name) => WHOLE_EXPORTS.includes(name) || name in Object(exported);
}

/** Node copies CommonJS's values when it has run. Our own TypeScript was written as a module, and so stays live. */
function asCommonJs(exported: unknown, kind: 'copied' | 'built in' | 'as written'): Loaded {
  const exports = Object(exported) as Namespace;
  const known = registry.namespaces.get(exports);
  const names = exports === exported && !Array.isArray(exported) ? Object.keys(exports) : [];
  // One that was met in a cycle has gained names since.
  if (known && names.every((name) => name in known.namespace)) return known;
  const copies = new Map(
    kind === 'copied' ? names.map((name) => [name, Object.getOwnPropertyDescriptor(exports, name)]) : [],
  );
  const hasOwnDefault = kind === 'as written' && exports.__esModule && 'default' in exports;
  const read = (name: string, isPeek = false): unknown => {
    if (name === 'module.exports' || (name === 'default' && !hasOwnDefault)) return exported;
    const copy = copies.get(name);
    if (copy && 'value' in copy) return copy.value;
    return isPeek ? Object.getOwnPropertyDescriptor(exports, name)?.value : exports[name];
  };
  // Node's namespace has `undefined` for a getter that throws, such as that of an optional dependency.
  const listedValueOf = (name: string): unknown => {
    try {
      return read(name);
    } catch (error) {
      if (kind === 'copied') return undefined;
      throw error;
    }
  };
  const listed = [...names, ...(kind === 'copied' ? WHOLE_EXPORTS : ['default'])];
  const all: Exports = { getters: new Map(listed.map((name) => [name, () => listedValueOf(name)])), isComplete: true };
  const loaded = {
    namespace: createNamespace(() => all),
    read,
    ...(kind === 'built in' && { has: hasNameIn(exported) }),
  };
  registry.namespaces.set(exports, loaded);
  return loaded;
}
