// Loads what an ES module of ours imports from Node, and gives it the shape that Node would.
import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { extensionOf, isTypeScript } from '../../../base/built-in';
import { compileInto } from '../../../base/node-loading';
import { handlers } from '../../../base/node-require';
import { isDeclaredModule } from '../../module-kind';
import type { Foreign, Loaded, Namespace } from './graph';
import { emptyNamespace, fillNamespace } from './namespace';

const JAVASCRIPT = ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts'];

const loadedCommonJs = new WeakMap<object, Loaded>();
let helpers = 0;

export function requireForeign(foreign: Foreign): Loaded {
  const { specifier, file, suffix, importer } = foreign;
  if (Module.isBuiltin(specifier)) return asCommonJs(importer.requireNatively(specifier), 'live');
  if (suffix && file && isDeclaredModule(file)) return { namespace: namespaceAt(urlOf(foreign), importer.file) };
  if (specifier.startsWith('data:')) return { namespace: namespaceAt(specifier, importer.file) };

  const exported: unknown = importer.requireNatively(file ?? specifier);
  const isNamespace = types.isModuleNamespaceObject(exported);
  if (isNamespace && !('__esModule' in (exported as object))) return { namespace: exported as Namespace };
  // `require` adds `__esModule` to a namespace, or gives only its export named "module.exports".
  if (file && (isNamespace || isNativeModule(file))) return { namespace: namespaceAt(urlOf(foreign), importer.file) };
  // A .ts file with `export default` is taken at its word, even where it is compiled to CommonJS.
  return asCommonJs(exported, file && isTypeScript(file) && extensionOf(file) !== '.cts' ? 'as written' : 'copied');
}

export async function importForeign(foreign: Foreign): Promise<Loaded> {
  const options = foreign.attributes && { with: foreign.attributes };
  return { namespace: (await foreign.importer.importNatively(urlOf(foreign), options)) as Namespace };
}

/** `import()` has the better claim on an ES module, since before Node 22.15 `require` passes no import hooks. */
export function isRequirable({ specifier, file }: Foreign): boolean {
  if (!file) return Module.isBuiltin(specifier);
  const extension = extensionOf(file);
  return !isNativeModule(file) && (JAVASCRIPT.includes(extension) || Boolean(handlers[extension]));
}

function isNativeModule(file: string): boolean {
  return ['.js', '.mjs'].includes(extensionOf(file)) && isDeclaredModule(file);
}

function urlOf({ specifier, file, suffix }: Foreign): string {
  return file ? pathToFileURL(file).href + suffix : specifier;
}

/** The true namespace of an ES module, without waiting: only another ES module can ask for it. */
function namespaceAt(url: string, importer: string): Namespace {
  const helper = new Module(`${importer}.${process.hrtime.bigint()}.${helpers++}.mjs`);
  compileInto(helper, `export * as namespace from ${JSON.stringify(url)};`, helper.id, 'module');
  return (helper.exports as { namespace: Namespace }).namespace;
}

/** Node copies CommonJS's values when it has run. Our own TypeScript was written as a module, and so stays live. */
function asCommonJs(exported: unknown, kind: 'copied' | 'live' | 'as written'): Loaded {
  const exports = Object(exported) as Namespace;
  const names = exports === exported && !Array.isArray(exported) ? Object.keys(exports) : [];
  const known = loadedCommonJs.get(exports);
  // One that was met in a cycle has gained names since.
  if (known && names.every((name) => name in known.namespace)) return known;
  const copies = new Map(
    kind === 'copied' ? names.map((name) => [name, Object.getOwnPropertyDescriptor(exports, name)]) : [],
  );
  const hasOwnDefault = kind === 'as written' && exports.__esModule && 'default' in exports;
  const read = (name: string): unknown => {
    if (name === 'default' && !hasOwnDefault) return exported;
    const copy = copies.get(name);
    return copy && 'value' in copy ? copy.value : exports[name];
  };
  const namespace = emptyNamespace();
  fillNamespace(namespace, [...names, 'default'], (name) => () => read(name));
  loadedCommonJs.set(exports, { namespace, read });
  return { namespace, read };
}
