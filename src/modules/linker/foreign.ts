// Loads what an ES module of ours imports from Node, and gives it the shape that Node would.
import Module from 'node:module';
import path from 'node:path';
import { types } from 'node:util';
import { extensionOf } from '../../base/extensions';
import { handlers } from '../../base/node/require';
import { CAN_ASK_NODE, namespaceAt } from '../native/helper';
import { remembered } from '../../base/remembered';
import { loads, moduleCache, type Load } from '../graph/table';
import { requireOnce } from '../imports/once';
import { CAN_PROBE, readinessOf, urlOf, isTypeless } from '../native/probe';
import { asCommonJs, hasNameIn } from './commonjs-namespace';
import type { Foreign, Importer, Loaded } from './graph';
import { hostFor } from './host';
import type { Namespace } from './namespace';

/** Whether only `import()` can load it. */
export function waits({ file, suffix, attributes, isNative, state }: Foreign): boolean {
  return state === 'waiting' || (isNative && readinessOf(loads.rowOf(file, suffix), attributes) === 'waits');
}

export function mayWait(foreign: Foreign): boolean {
  return CAN_ASK_NODE && !CAN_PROBE ? foreign.isNative : waits(foreign);
}

/** In a cycle, a function may be called before its module's imports have had their turn. */
export function loadedOf(foreign: Foreign): Loaded {
  foreign.loaded ??= Module.isBuiltin(foreign.file) ? builtInFor(foreign) : loadForeign(foreign);
  if (foreign.state === 'linked') foreign.state = 'done';
  return foreign.loaded;
}

/** Only the true namespace keeps `readFileSync` as it was after `fs.readFileSync` is replaced. */
const builtInNamespace = remembered((name) => namespaceAt(name));

function builtInFor({ file, importer }: Foreign): Loaded {
  const exported = importer.requireNatively(file);
  if (!CAN_ASK_NODE) return asCommonJs(exported, 'built in');
  // A default import needs no namespace, and so spares loading Node's own linker.
  return {
    get namespace() {
      return builtInNamespace(file);
    },
    read: (name) => (name === 'default' ? exported : builtInNamespace(file)[name]),
    has: (name) => name === 'default' || name in builtInNamespace(file),
  };
}

function loadForeign({ file, suffix, attributes, importer, isNative }: Foreign): Loaded {
  const load = loads.rowOf(file, suffix);
  const fromNode = (): Loaded => ({ namespace: requireOnce(load, () => namespaceAt(urlOf(load), attributes)) });
  // `require` takes a file of an unknown kind for CommonJS, where `import` refuses it.
  const isUnknown = load.readiness === 'unlinked' && path.isAbsolute(file) && !load.isNativeModule;
  const isForRequire = !attributes && (isTypeless(load) || isUnknown);
  if (isNative && CAN_ASK_NODE && !isForRequire) return fromNode();
  // A .ts file with `export default` is taken at its word, even where it is compiled to CommonJS.
  const isAsWritten = ['.ts', '.tsx', '.mts', '.jsx'].includes(extensionOf(file));
  const exported = requireFor(load, importer);
  if (types.isModuleNamespaceObject(exported)) {
    // `require` adds `__esModule` to a namespace that has a default export.
    return '__esModule' in (exported as object) && CAN_ASK_NODE ? fromNode() : { namespace: exported as Namespace };
  }
  const loaded = asCommonJs(exported, isAsWritten ? 'as written' : 'copied', extensionOf(file) === '.json');
  const isFinished = isAsWritten && moduleCache[file]?.loaded && (exported as Namespace | undefined)?.__esModule;
  return isFinished ? { ...loaded, has: hasNameIn(exported) } : loaded;
}

/** A query makes a new instance of JSON, and of a file that was written as a module, whatever it is compiled to. */
export function requireFor(load: Load, { requireNatively }: Pick<Importer, 'requireNatively'>): unknown {
  const { file, suffix } = load;
  const extension = extensionOf(file);
  const isNewInstance = suffix !== '' && ['.ts', '.tsx', '.jsx', '.json'].includes(extension);
  if (!isNewInstance) return requireOnce(loads.rowOf(file), () => requireNatively(file));
  return requireOnce(load, () => {
    if (load.instance) return load.instance.exports;
    const host = Object.assign(hostFor(file), { suffix });
    load.instance = host;
    (handlers[extension] ?? handlers['.js'])?.(host, file);
    return host.exports as unknown;
  });
}
