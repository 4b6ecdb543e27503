// The ES modules that Node links itself: what Node can tell of one without running it.
import Module from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { extensionOf, isTypeScript } from '../../base/extensions';
import { dataUrlOf, expressionFor, importOf } from '../../base/node/generated';
import { CAN_ABORT_REQUIRE, HAS_REQUIRE_MODULE, mayHaveStrippedTypes } from '../../base/node/releases';
import { compileInto, handlers, HAS_LOADER_FLAG, IS_SANDBOXED, needsImport, nodeImport } from '../../base/node/require';
import { muteTypelessWarning } from '../../base/node/typeless-warning';
import { codeOf } from '../../base/values';
import { statOf } from '../../discover/folders';
import { isModule } from '../../discover/module-kind';
import { isInPackages } from '../../discover/packages';
import { CAN_ASK_NODE, namespaceAt, runHelper } from './helper';
import { isModuleByName } from './lookups';
import { moduleCache, type Load, type Way } from '../graph/table';

type Attributes = Record<string, string> | undefined;

/** A larger file in a package with no "type" is taken for CommonJS, since telling would mean parsing it twice. */
const MAX_BYTES_TO_DETECT = 500_000;

export const CAN_PROBE = CAN_ASK_NODE && CAN_ABORT_REQUIRE;

export function urlOf({ file, suffix }: Pick<Load, 'file' | 'suffix'>): string {
  return path.isAbsolute(file) ? pathToFileURL(file).href + suffix : file;
}

/** For a file that is left to Node. */
export function isNativeModule(load: Load, way: Way): boolean {
  const extension = extensionOf(load.file);
  if (!path.isAbsolute(load.file)) return true;
  if (['.js', '.mjs'].includes(extension) || isTypeScript(load.file)) {
    load.isNativeModule ??= isModuleByName(load.file) || (extension === '.js' && isModuleBySyntax(load.file));
    return load.isNativeModule;
  }
  // Such as WebAssembly, or what an import hook serves.
  return way === 'import' && !handlers[extension] && !['.cjs', '.json', '.jsx'].includes(extension);
}

function isModuleBySyntax(file: string): boolean {
  const cached = moduleCache[file];
  if (cached?.loaded) return types.isModuleNamespaceObject(cached.exports);
  const size = statOf(file)?.size;
  if (size === undefined || (size > MAX_BYTES_TO_DETECT && isInPackages(file))) return false;
  return isModule(file);
}

/**
 * Thrown by a module's first import, it stops Node after linking and before any other module runs. The language lays
 * that down, and graphs.test.ts holds each Node to it.
 */
const STOP = new Error('Only linking was asked for.');
const IMPORT_STOP = importOf(dataUrlOf(`throw ${expressionFor(STOP)};`));

/**
 * Whether `require` can run a module now, or it has top-level await somewhere below it. It is unlinked if it is
 * broken, if it needs hooks that `require` does not pass, or while an `import()` is in the middle of linking it.
 */
export function readinessOf(load: Load, attributes?: Attributes): Load['readiness'] {
  if (load.readiness && load.readiness !== 'unlinked') return load.readiness;
  if (moduleCache[load.file + load.suffix]?.loaded) return 'ready';
  if (!CAN_PROBE) return onlyImportCan() ? 'waits' : undefined;
  const unmute = muteTypelessWarning();
  try {
    runHelper(IMPORT_STOP + importOf(urlOf(load), attributes));
  } catch (error) {
    if (error === STOP) load.readiness = 'ready';
    else load.readiness = needsImport(error) ? 'waits' : 'unlinked';
    load.linkError =
      load.readiness === 'unlinked' ? (load.linkError ?? bindingError(load, attributes, error)) : undefined;
  }
  unmute();
  return load.readiness;
}

/** jest's `require` refuses an ES module exactly where its `import()` can load one. */
function onlyImportCan(): boolean {
  return IS_SANDBOXED ? 'SourceTextModule' in process.getBuiltinModule('node:vm') : !HAS_REQUIRE_MODULE;
}

/** Node warns of such a module when it is imported, and not when it is required. */
export function isTypeless({ file, suffix }: Load): boolean {
  return extensionOf(file) === '.js' && !suffix && !isModuleByName(file);
}

/**
 * Has Node link a module, or finish linking it. After that, `require` can race no `import()`. A link that `require`
 * has made is second best: it may pass no hooks, and a second `import()` of it does not wait for top-level await.
 */
export async function linkInNode(load: Load, attributes?: Attributes): Promise<void> {
  // Whatever is required in this tick must not meet a link that is half made.
  await Promise.resolve();
  const known = isTypeless(load) ? readinessOf(load) : load.readiness;
  if (!CAN_PROBE || known === 'ready' || known === 'waits') return;
  const error = await nodeImport(dataUrlOf(IMPORT_STOP + importOf(urlOf(load), attributes))).catch(
    (each: unknown) => each,
  );
  load.linkError = error === STOP ? undefined : bindingError(load, attributes, error);
  // Node has it now. If `require` still cannot reach it, that is for want of hooks.
  if (error === STOP && readinessOf(load, attributes) === 'unlinked') load.readiness = 'waits';
}

/** A file that is not declared to be an ES module may yet load, through a require hook such as Babel's. */
function bindingError({ file }: Load, attributes: Attributes, error: unknown): unknown {
  return attributes || !path.isAbsolute(file) || isModuleByName(file) ? error : undefined;
}

/** The URL of a module that imports another, and so calls `take` as soon as that has ended. */
export function arrivalOf(
  url: string,
  attributes: Attributes,
  take: (namespace: Record<string, unknown>) => void,
): string {
  return dataUrlOf(`${importOf(url, attributes, '* as all')} ${expressionFor(take)}(all);`);
}

/** Node looks for an ES module by its name before it parses the source that it is given. */
export function hasRunInNode(file: string): boolean {
  const mayHave = !isTypeScript(file) || mayHaveStrippedTypes() || HAS_LOADER_FLAG;
  if (!CAN_ASK_NODE || !mayHave) return false;
  try {
    compileInto(new Module(file), '(', file, 'module');
    return true;
  } catch (error) {
    return needsImport(error) || codeOf(error) === 'ERR_REQUIRE_CYCLE_MODULE';
  }
}

/** What a module has thrown, which Node gives to any module that imports it. */
export function errorOf(load: Load): unknown {
  try {
    return isNativeModule(load, 'require') && CAN_ASK_NODE ? void namespaceAt(urlOf(load)) : undefined;
  } catch (error) {
    return error;
  }
}
