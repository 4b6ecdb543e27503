// package.json's `exports` and `imports`, under the conditions that this Node has.
import { resolveExports, resolveImports, type PathConditions, type PathConditionsMap } from 'resolve-pkg-maps';
import { valuesOfFlag } from '../base/node/runtime';
import { codeOf, isPlainObject } from '../base/values';
import type { InstalledPackage } from './packages';

/** The relative paths that a subpath leads to. The main entry's subpath is `''`. */
export function exportTargets({ manifest }: InstalledPackage, subpath: string, condition: string): string[] {
  const conditions = conditionsWith(condition);
  const map = withoutDeadEnds(manifest.exports, conditions) as PathConditions | undefined;
  return map ? unlessUnlisted(() => resolveExports(map, subpath, conditions)) : [];
}

export function importTargets({ manifest }: InstalledPackage, name: string, condition: string): string[] {
  const conditions = conditionsWith(condition);
  const map = withoutDeadEnds(manifest.imports, conditions) as PathConditionsMap | undefined;
  return map ? unlessUnlisted(() => resolveImports(map, name, conditions)) : [];
}

/** Where a condition matches and none of those inside it does, Node goes on to the next. The library would stop. */
function withoutDeadEnds(map: unknown, conditions: readonly string[]): unknown {
  if (!isPlainObject(map)) return map;
  const isOpen = (key: string): boolean =>
    key === 'default' || '.#'.includes(key.charAt(0)) || conditions.includes(key);
  const entries = Object.entries(map).map(
    ([key, inner]) => [key, isOpen(key) ? withoutDeadEnds(inner, conditions) : undefined] as const,
  );
  const open = entries.filter(([, inner]) => inner !== undefined);
  return open.length > 0 ? Object.fromEntries(open) : undefined;
}

function conditionsWith(condition: string): string[] {
  return [condition, 'node', 'node-addons', 'module-sync', ...valuesOfFlag(['--conditions', '-C'])];
}

/** The callers report a request that nothing could serve. */
function unlessUnlisted(match: () => string[]): string[] {
  try {
    return match();
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    return [];
  }
}
