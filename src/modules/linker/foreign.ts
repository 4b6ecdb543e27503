// Loads what an ES module of ours imports from Node, and gives it the shape that Node would.
import Module from 'node:module';
import path from 'node:path';
import { types } from 'node:util';
import { extensionOf, isJavaScript } from '../../base/extensions';
import { handlers } from '../../base/node/require';
import { isInPackages } from '../../discover/packages';
import { rowOf, type Row } from '../graph/table';
import { requireOnce } from '../imports/once';
import { requireExactly, rowsOfModules } from '../imports/require-hook';
import { CAN_ASK_NODE, namespaceAt } from '../native/helper';
import { answersFor, CAN_PROBE, isTypeless, readinessOf, urlOf } from '../native/probe';
import { hasModuleSyntax } from '../native/scan';
import { runtime } from '../runtimes/runtime';
import { asCommonJs, hasNameIn } from './commonjs-namespace';
import type { Foreign, Loaded } from './graph';
import type { Namespace } from './namespace';

/** Whether only `import()` can load it. */
export function waits({ row, attributes, isNative, state }: Foreign): boolean {
  return state === 'waiting' || (isNative && readinessOf(row, attributes) === 'waits');
}

export function mayWait(foreign: Foreign): boolean {
  return CAN_ASK_NODE && !CAN_PROBE ? foreign.isNative : waits(foreign);
}

/** In a cycle, a function may be called before its module's imports have had their turn. */
export function loadedOf(foreign: Foreign): Loaded {
  const { file } = foreign.row;
  foreign.loaded ??= Module.isBuiltin(file) ? builtIn(file) : loadForeign(foreign);
  if (foreign.state === 'linked') foreign.state = 'done';
  return foreign.loaded;
}

/** Only the true namespace keeps `readFileSync` as it was after `fs.readFileSync` is replaced. */
function builtIn(name: string): Loaded {
  const exported = runtime.require(name);
  if (!CAN_ASK_NODE) return asCommonJs(exported, 'built in');
  // A default import needs no namespace, and so spares loading Node's own linker.
  let namespace: Namespace | undefined;
  return {
    get namespace() {
      namespace ??= namespaceAt(name);
      return namespace;
    },
    read(key) {
      return key === 'default' ? exported : this.namespace[key];
    },
    has(key) {
      return key === 'default' || key in this.namespace;
    },
  };
}

function loadForeign({ row, attributes, isNative, parent }: Foreign): Loaded {
  // `require` takes a file of an unknown kind for CommonJS, where `import` refuses it.
  const { readiness, isModule } = answersFor(row);
  const isUnknown = readiness === 'unlinked' && path.isAbsolute(row.file) && !isModule;
  const isForRequire = !attributes && (isTypeless(row) || isUnknown);
  return isNative && CAN_ASK_NODE && !isForRequire
    ? fromNode(row, attributes)
    : asImported(row, requireFor(row, parent));
}

function fromNode(row: Row, attributes?: Foreign['attributes']): Loaded {
  return { namespace: requireOnce(row, () => namespaceAt(urlOf(row), attributes)) };
}

/** What `import` makes of the value that `require` has given for a file. */
export function asImported(row: Row, exported: unknown): Loaded {
  const { file } = row;
  if (types.isModuleNamespaceObject(exported)) {
    // `require` adds `__esModule` to a namespace that has a default export.
    return '__esModule' in (exported as object) && CAN_ASK_NODE ? fromNode(row) : { namespace: exported as Namespace };
  }
  // A .ts file with `export default` is taken at its word, even where it is compiled to CommonJS.
  const isMarked = Object.hasOwn(Object(exported) as object, '__esModule') && !isInPackages(file);
  // So is an ES module that a hook such as tsx's has made CommonJS.
  const isConverted = isMarked && isJavaScript(file) && hasModuleSyntax(file);
  const isAsWritten = isConverted || ['.ts', '.tsx', '.mts', '.jsx'].includes(extensionOf(file));
  const loaded = asCommonJs(exported, isAsWritten ? 'as written' : 'copied', extensionOf(file) === '.json');
  const isFinished = isAsWritten && runtime.cache[file]?.loaded && (exported as Namespace | undefined)?.__esModule;
  return isFinished ? { ...loaded, has: hasNameIn(exported) } : loaded;
}

/** The CommonJS modules of the rows with a query, which have no place in `require.cache`. */
const instances = new WeakMap<Row, NodeJS.Module>();

/** A query makes a new instance of JSON, and of a file that was written as a module, whatever it is compiled to. */
export function requireFor(row: Row, parent?: NodeJS.Module): unknown {
  const { file, suffix } = row;
  const extension = extensionOf(file);
  const isNewInstance = suffix !== '' && ['.ts', '.tsx', '.jsx', '.json'].includes(extension);
  if (!isNewInstance)
    return requireOnce(rowOf(file), () => requireExactly(file, () => (parent ?? runtime).require(file)));
  return requireOnce(row, (): unknown => {
    if (instances.has(row)) return instances.get(row)?.exports;
    const cjsModule = runtime.createModule(file);
    instances.set(row, cjsModule);
    rowsOfModules.set(cjsModule, row);
    (handlers[extension] ?? runtime.runAsJavaScript)(cjsModule, file);
    return cjsModule.exports;
  });
}
