// Registers a module that teaches `require` a language, such as ts-node.
import path from 'node:path';
import { LiftoffError } from '../base/liftoff-error';
import { loadUndisturbed } from '../base/node/on-demand';
import { nodeRequire, OWN_FILE } from '../base/node/require';
import type { Loader, ModuleLoader } from '../base/types/options';
import { isString } from '../base/values';
import { moduleNotFound, resolveModule } from '../discover/modules';
import { isPathRequest, packageNameOf } from '../discover/packages';

interface Failure {
  name: string;
  error: Error;
  isAbsent: boolean;
}

export interface Outcome {
  success?: { name: string; module: unknown };
  failures: Failure[];
}

interface Attempt {
  module: unknown;
  error: Error | null;
}

interface Rechoir {
  prepare(
    table: Record<string, readonly ModuleLoader[]>,
    file: string,
    cwd: string,
    noThrow: true,
  ): Attempt[] | { failures: Attempt[] } | true | undefined;
}

/** rechoir would resolve a loader by older rules than Node's, so it is given those that are installed, by their paths. */
export function tryInOrder(loaders: readonly Loader[], extension: string, file: string, cwd: string): Outcome {
  const candidates = loaders.map((loader) => (isString(loader) ? { module: loader } : (loader as ModuleLoader)));
  const paths = candidates.map(({ module }) => pathOf(module, cwd));
  const present = candidates.flatMap((each, index) => {
    const module = paths[index];
    return isString(module) ? { ...each, module } : [];
  });
  const attempts = register(present, extension, cwd);
  const failures: Failure[] = [];
  for (const [index, { module: name }] of candidates.entries()) {
    const found = paths[index];
    // In a bundled tool the stubs are not on disk. Node loads both extensions without them.
    if (found === undefined && isStub(name)) break;
    const attempt = isString(found)
      ? attempts.shift()
      : { error: found ?? notInstalled(name, file, cwd), module: null };
    if (!attempt?.error) return { success: { name, module: attempt?.module }, failures };
    failures.push({ name, error: attempt.error, isAbsent: found === undefined });
  }
  return { failures };
}

/** Gives the error for a loader whose package.json is broken. */
function pathOf(name: string, cwd: string): string | LiftoffError | undefined {
  try {
    return resolveModule(name, cwd);
  } catch (error) {
    if (error instanceof LiftoffError) return error;
    throw error;
  }
}

function notInstalled(name: string, file: string, cwd: string): Error {
  const advice = isPathRequest(name) ? '' : `\nTo load ${file}, run: npm install --save-dev ${packageNameOf(name)}`;
  return moduleNotFound(name, cwd, advice);
}

/** Tries the loaders up to the first that works. */
function register(loaders: readonly ModuleLoader[], extension: string, cwd: string): Attempt[] {
  // A JavaScript config must not pay for rechoir, which also knows no ending without a dot, such as "rc".
  const needsRechoir = extension.startsWith('.') && loaders.some(({ module }) => !isStub(module));
  // A bundled tool has none on disk, and a bundled copy could load nothing.
  const rechoirPath = needsRechoir && resolveModule('rechoir', path.dirname(OWN_FILE));
  if (!rechoirPath) return registerByHand(loaders);
  const rechoir = loadUndisturbed(() => nodeRequire(rechoirPath)) as Rechoir;
  const result = rechoir.prepare({ [extension]: loaders }, `config${extension}`, cwd, true);
  // rechoir gives `true` for an extension that has a handler, even the `null` of a stub.
  if (result === true || result === undefined) return registerByHand(loaders);
  return Array.isArray(result) ? result : result.failures;
}

function registerByHand([first, ...others]: readonly ModuleLoader[]): Attempt[] {
  if (!first) return [];
  try {
    const module: unknown = nodeRequire(first.module);
    first.register?.(module);
    return [{ module, error: null }];
  } catch (error) {
    return [{ module: null, error: error as Error }, ...registerByHand(others)];
  }
}

/** interpret's entries for .cjs and .mjs are files of one line. */
function isStub(name: string): boolean {
  return ['cjs-stub', 'mjs-stub'].includes(path.basename(name, '.js'));
}
