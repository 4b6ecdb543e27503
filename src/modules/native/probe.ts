// The ES modules that Node links itself: what Node can tell of one without running it.
import Module from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { extensionOf, isTypeScript } from '../../base/extensions';
import { dataUrlOf, expressionFor, importOf } from '../../base/node/generated';
import { CAN_ABORT_REQUIRE, HAS_REQUIRE_MODULE, mayHaveStrippedTypes } from '../../base/node/releases';
import { compileInto, handlers, HAS_LOADER_FLAG, needsImport, nodeImport } from '../../base/node/require';
import { muteTypelessWarning } from '../../base/node/typeless-warning';
import { codeOf } from '../../base/values';
import { statOf } from '../../discover/folders';
import { isModule, isModuleByName } from '../../discover/module-kind';
import { isInPackages } from '../../discover/packages';
import type { Row, Way } from '../graph/table';
import { runtime } from '../runtimes/runtime';
import { CAN_ASK_NODE, namespaceAt, runHelper } from './helper';
import { hasModuleSyntax } from './scan';

type Attributes = Record<string, string> | undefined;

/** What Node has said of one version of a file. */
interface Answers {
  isModule?: boolean;
  /**
   * Whether `require` can run it now, or it has top-level await somewhere below it. It is unlinked if it is broken, if
   * it needs hooks that `require` does not pass, or while an `import()` is in the middle of linking it.
   */
  readiness?: 'ready' | 'waits' | 'unlinked';
  linkError?: unknown;
}

const answers = new WeakMap<Row, Answers>();

export function answersFor(row: Row): Answers {
  if (!answers.has(row)) answers.set(row, {});
  return answers.get(row) as Answers;
}

/** A larger file in a package with no "type" is taken for CommonJS, since telling would mean parsing it twice. */
const MAX_BYTES_TO_DETECT = 500_000;

export const CAN_PROBE = CAN_ASK_NODE && CAN_ABORT_REQUIRE;

export function urlOf({ file, suffix }: Row): string {
  return path.isAbsolute(file) ? pathToFileURL(file).href + suffix : file;
}

/** Whether Node takes a file that is left to it for an ES module. */
export function isNativeModule(row: Row, way: Way): boolean {
  const extension = extensionOf(row.file);
  if (!path.isAbsolute(row.file)) return true;
  if (['.js', '.mjs'].includes(extension) || isTypeScript(row.file)) {
    const known = answersFor(row);
    known.isModule ??= isModuleByName(row.file) || (extension === '.js' && isModuleBySyntax(row));
    return known.isModule;
  }
  // A file of another kind is a module only to `import`, as WebAssembly is, or what an import hook serves.
  return way === 'import' && !handlers[extension] && !['.cjs', '.json', '.jsx'].includes(extension);
}

function isModuleBySyntax({ file, isStaleInNode }: Row): boolean {
  // A link would leave CommonJS with a syntax error half made in the cache, and a second `require` would give that.
  if (isStaleInNode) return hasModuleSyntax(file);
  const cached = runtime.cache[file];
  if (cached?.loaded) return types.isModuleNamespaceObject(cached.exports);
  const size = statOf(file)?.size;
  if (size === undefined || (size > MAX_BYTES_TO_DETECT && isInPackages(file))) return false;
  return isModule(file);
}

/**
 * Thrown by a module's first import, it stops Node after linking and before any other module runs. The language lays
 * that down, and graphs.test.ts holds each Node to it.
 */
const STOP = 'LIFTOFF_ONLY_LINKING';
const IMPORT_STOP = importOf(dataUrlOf(`throw Object.assign(new Error(), { code: '${STOP}' });`));

export function readinessOf(row: Row, attributes?: Attributes): Answers['readiness'] {
  const known = answersFor(row);
  if (known.readiness && known.readiness !== 'unlinked') return known.readiness;
  if (runtime.cache[row.file + row.suffix]?.loaded) return 'ready';
  if (!CAN_PROBE) return onlyImportCan() ? 'waits' : undefined;
  const unmute = muteTypelessWarning();
  try {
    runHelper(IMPORT_STOP + importOf(urlOf(row), attributes));
  } catch (error) {
    if (codeOf(error) === STOP) known.readiness = 'ready';
    else known.readiness = needsImport(error) ? 'waits' : 'unlinked';
    known.linkError =
      known.readiness === 'unlinked' ? (known.linkError ?? bindingError(row, attributes, error)) : undefined;
  }
  unmute();
  return known.readiness;
}

/** jest's `require` refuses an ES module exactly where its `import()` can load one. */
function onlyImportCan(): boolean {
  if (runtime.isHookable) return !HAS_REQUIRE_MODULE;
  return runtime.runsCompiledCode && 'SourceTextModule' in process.getBuiltinModule('node:vm');
}

/** Node warns of such a module when it is imported, and not when it is required. */
export function isTypeless({ file, suffix }: Row): boolean {
  return extensionOf(file) === '.js' && !suffix && !isModuleByName(file);
}

/** The links that Node is making for us. Meanwhile a `require` of any module among them would fail. */
export const pendingLinks = new Set<Promise<unknown>>();

/**
 * Has Node link a module, or finish linking it. After that, `require` can race no `import()`. A link that `require`
 * has made is second best: it may pass no hooks, and a second `import()` of it does not wait for top-level await.
 */
export async function linkInNode(row: Row, attributes?: Attributes): Promise<void> {
  // Whatever is required in this tick must not meet a link that is half made.
  await Promise.resolve();
  // A module with no type is linked by `require` first, which must not meet one either.
  while (isTypeless(row) && pendingLinks.size > 0) await Promise.all(pendingLinks);
  const known = answersFor(row);
  const readiness = isTypeless(row) ? readinessOf(row) : known.readiness;
  if (!CAN_PROBE || readiness === 'ready' || readiness === 'waits') return;
  const linking = nodeImport(dataUrlOf(IMPORT_STOP + importOf(urlOf(row), attributes))).catch((each: unknown) => each);
  pendingLinks.add(linking);
  const error = await linking;
  pendingLinks.delete(linking);
  const isLinked = codeOf(error) === STOP;
  known.linkError = isLinked ? undefined : bindingError(row, attributes, error);
  // Node has it now. If `require` still cannot reach it, that is for want of hooks.
  if (isLinked && readinessOf(row, attributes) === 'unlinked') known.readiness = 'waits';
}

/** A file that is not declared to be an ES module may yet load, through a require hook such as Babel's. */
function bindingError({ file }: Row, attributes: Attributes, error: unknown): unknown {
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
export function errorOf(row: Row): unknown {
  try {
    return isNativeModule(row, 'require') && CAN_ASK_NODE ? void namespaceAt(urlOf(row)) : undefined;
  } catch (error) {
    return error;
  }
}
