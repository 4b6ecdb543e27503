// Chooses the loader for a file, and reports how that went.
import path from 'node:path';
import type { Host } from '../base/context';
import { entryFor, extensionOf, isTypeScript } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import { handlers } from '../base/node/require';
import type { Loader, ModuleLoader } from '../base/types/options';
import { isString, messageOf } from '../base/values';
import { DATA_EXTENSIONS } from '../data/formats/table';
import type { FoundFile } from '../discover/config-files';
import { isDependedOn } from '../discover/dependencies';
import { findPackage, packageNameOf } from '../discover/packages';
import { runtime } from '../modules/runtimes/runtime';
import { isParser, isTransform } from './data-kind';
import { tryInOrder, type Outcome } from './loader-modules';

const transformModule = onDemand(() => import('./hooks/transform-hook'));
const adoptModule = onDemand(() => import('../modules/entries/adopt'));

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
  const outcome: Outcome = isServedAlready(extension, file)
    ? { failures: [] }
    : tryInOrder(wanted, extension, file, cwd);
  if (isTypeScript(file) && runtime.runsCompiledCode) addTypeScript(host, outcome, file, cwd);
  // Node matches extensions by their exact case.
  if (path.extname(file) !== extensionOf(file) && handlers[extensionOf(file)]) {
    handlers[path.extname(file)] ??= handlers[extensionOf(file)];
  }

  const isServed = outcome.success !== undefined || isTypeScript(file) || DATA_EXTENSIONS.includes(extension);
  const failures = outcome.failures.filter(({ isAbsent }) => !isServed || !isAbsent);
  for (const { name, error } of failures) host.report('loader:failure', name, error);
  if (outcome.success) host.report('loader:success', outcome.success.name, outcome.success.module);
  return isServed ? undefined : failures.map(({ error }) => messageOf(error)).join('\n');
}

function isServedAlready(extension: string, file: string): boolean {
  return extension in handlers || (isTypeScript(file) && !runtime.isHookable);
}

/** sucrase misreads much TypeScript, and other packages, such as Tailwind 3, install it unasked. */
function isStraySucrase(loader: Loader, extension: string, cwd: string): boolean {
  const name = isString(loader) ? loader : (loader as ModuleLoader).module;
  if (!['.ts', '.tsx'].includes(extension) || packageNameOf(name) !== 'sucrase') return false;
  return findPackage(name, cwd, () => undefined) !== undefined && !isDependedOn('sucrase', cwd);
}

/** After the table's loaders comes a tsx that the project lists, and the built-in hooks cover whatever those leave. */
function addTypeScript(host: Host, outcome: Outcome, file: string, cwd: string): void {
  if (!outcome.success && !handlers['.ts'] && !handlers[extensionOf(file)]) {
    // Only tsx's require hook is taken. Its import hook would run a second instance of what `require` has loaded.
    const tsx = tryInOrder(
      runtime.isHookable && isDependedOn('tsx', cwd) ? ['tsx/cjs'] : [],
      extensionOf(file),
      file,
      cwd,
    );
    outcome.failures.push(...tsx.failures.map((failure) => ({ ...failure, name: 'tsx' })));
    outcome.success = tsx.success ? { ...tsx.success, name: 'tsx' } : { name: BUILT_IN_TYPESCRIPT, module: {} };
  }
  adoptModule().adoptProject(host, file, outcome.success?.name);
}
