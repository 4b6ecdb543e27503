import path from 'node:path';
import { DATA_FORMATS, extensionOf, isTypeScript, isOursToLoad } from '../base/built-in';
import type { Host } from '../base/context';
import { entryFor } from '../base/extensions';
import { isParser, isTransform } from './loader-kind';
import { handlers, IS_SANDBOXED, nodeRequire, OWN_FILE } from '../base/node/require';
import { onDemand } from '../base/node/on-demand';
import type { Loader, ModuleLoader } from '../base/types/options';
import { isString, messageOf } from '../base/values';
import type { FoundFile } from '../discover/config-files';
import { foldersUp } from '../discover/folders';
import { readManifest } from '../discover/manifest';
import { moduleNotFound, resolveModule } from '../discover/modules';
import { findPackage, isPathRequest, packageNameOf } from '../discover/packages';

const transformModule = onDemand<typeof import('./hooks/transform-hook')>(() => require('./hooks/transform-hook'));
const typescriptModule = onDemand<typeof import('./typescript-hooks/register')>(() => require('./typescript-hooks/register'));

interface Failure {
  name: string;
  error: Error;
  isAbsent: boolean;
}

interface Outcome {
  success?: { name: string; module: unknown };
  failures: Failure[];
}

interface Rechoir {
  prepare(
    table: Record<string, ModuleLoader>,
    file: string,
    cwd: string,
    noThrow: true,
  ): { module: unknown }[] | (Error & { failures: { error: Error }[] });
}

const BUILT_IN_TYPESCRIPT = 'liftoff-ts/typescript';

/** Registers the first loader that can be had for a file. If none can, returns what to do about it. */
export function registerLoader(host: Host, { path: file, extensions }: FoundFile, cwd: string): string | undefined {
  const { extension = extensionOf(file), loaders = [] } = entryFor(file, extensions) ?? {};
  const transform = loaders.find(isTransform);
  if (transform && transformModule().addTransform(host.tool, extension, transform, file)) {
    host.report('loader:success', `transform ${extension}`, transform);
  }
  if (transform || loaders.some(isParser)) return undefined;

  const wanted = loaders.filter((loader) => !isStraySucrase(loader, extension, cwd));
  const outcome: Outcome = isServedAlready(extension, file) ? { failures: [] } : tryInOrder(wanted, file, cwd);
  if (isOursToLoad(file)) addTypeScript(host, outcome, file, cwd);
  // Node matches extensions by their exact case.
  if (path.extname(file) !== extensionOf(file) && handlers[extensionOf(file)]) {
    handlers[path.extname(file)] ??= handlers[extensionOf(file)];
  }

  const isServed = outcome.success !== undefined || isTypeScript(file) || extension in DATA_FORMATS;
  const failures = outcome.failures.filter(({ isAbsent }) => !isServed || !isAbsent);
  for (const { name, error } of failures) host.report('loader:failure', name, error);
  if (outcome.success) host.report('loader:success', outcome.success.name, outcome.success.module);
  return isServed ? undefined : failures.map(({ error }) => messageOf(error)).join('\n');
}

function isServedAlready(extension: string, file: string): boolean {
  const takesNoLoader = IS_SANDBOXED || !isOursToLoad(file);
  return extension in handlers || (isTypeScript(file) && takesNoLoader);
}

/** sucrase misreads much TypeScript, and other packages, such as Tailwind 3, install it unasked. */
function isStraySucrase(loader: Loader, extension: string, cwd: string): boolean {
  const name = isString(loader) ? loader : (loader as ModuleLoader).module;
  if (!['.ts', '.tsx'].includes(extension) || packageNameOf(name) !== 'sucrase') return false;
  return findPackage(name, cwd, () => undefined) !== undefined && !isDependedOn('sucrase', cwd);
}

/** By the project, or by the workspace that it is part of. */
function isDependedOn(name: string, cwd: string): boolean {
  return [...foldersUp(cwd)].some((folder) => {
    const { dependencies, devDependencies, optionalDependencies, peerDependencies } = readManifest(
      folder,
      () => undefined,
    );
    return [dependencies, devDependencies, optionalDependencies, peerDependencies].some((list) => name in Object(list));
  });
}

/** After the table's loaders comes a tsx that the project lists, and the built-in hooks cover whatever those leave. */
function addTypeScript(host: Host, outcome: Outcome, file: string, cwd: string): void {
  if (!outcome.success && !handlers['.ts'] && !handlers[extensionOf(file)]) {
    // Only its require hook is taken. Its import hook would run a second instance of what `require` has loaded.
    const tsx = tryInOrder(!IS_SANDBOXED && isDependedOn('tsx', cwd) ? ['tsx/cjs'] : [], file, cwd);
    outcome.failures.push(...tsx.failures.map((failure) => ({ ...failure, name: 'tsx' })));
    outcome.success = tsx.success ? { ...tsx.success, name: 'tsx' } : { name: BUILT_IN_TYPESCRIPT, module: {} };
  }
  typescriptModule().enableTypeScript(file, {
    loaderName: outcome.success?.name,
    owner: host.tool,
    warn: (warning) => host.report('warning', warning),
  });
}

function tryInOrder(loaders: readonly Loader[], file: string, cwd: string): Outcome {
  const failures: Failure[] = [];
  for (const loader of loaders) {
    const candidate = isString(loader) ? { module: loader } : (loader as ModuleLoader);
    const name = candidate.module;
    try {
      const resolved = resolveModule(name, cwd);
      if (resolved) return { success: { name, module: register({ ...candidate, module: resolved }, cwd) }, failures };
      // In a bundled tool these are not on disk. Node loads both extensions without them.
      if (isStub(name)) return { failures };
      const advice = isPathRequest(name) ? '' : `\nTo load ${file}, run: npm install --save-dev ${packageNameOf(name)}`;
      failures.push({ name, error: moduleNotFound(name, cwd, advice), isAbsent: true });
    } catch (error) {
      failures.push({ name, error: error as Error, isAbsent: false });
    }
  }
  return { failures };
}

function register(loader: ModuleLoader, cwd: string): unknown {
  // A JavaScript config must not pay for rechoir. A bundled tool has none on disk, and a bundled copy could load nothing.
  const rechoirPath = isStub(loader.module) ? undefined : resolveModule('rechoir', path.dirname(OWN_FILE));
  if (!rechoirPath) {
    const hook: unknown = nodeRequire(loader.module);
    loader.register?.(hook);
    return hook;
  }
  const rechoir = onDemand<Rechoir>(() => nodeRequire(rechoirPath))();
  // The choice of loader is made by now. A made-up extension keeps rechoir from making it again.
  const result = rechoir.prepare({ '.chosen': loader }, 'file.chosen', cwd, true);
  if (Array.isArray(result)) return result[0]?.module;
  throw result.failures[0]?.error ?? result;
}

/** interpret's entries for .cjs and .mjs are files of one line. */
function isStub(name: string): boolean {
  return ['cjs-stub', 'mjs-stub'].includes(path.basename(name, '.js'));
}
