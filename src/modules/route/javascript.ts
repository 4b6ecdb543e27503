// The project's JavaScript. Node runs it wherever Node can, so that the tool shares it.
import path from 'node:path';
import { extensionOf } from '../../base/extensions';
import { LACKS_YARNS_HOOKS, REQUIRE_WAITS_FOR_THREAD } from '../../base/node/releases';
import { isInPackages, isPathRequest } from '../../discover/packages';
import { isModuleByName, scanOf } from '../native/lookups';
import { resolveAsNode } from '../resolve/import';
import { follow } from '../imports/follow';
import { linkedModuleOf, type Load } from '../graph/table';
import { isScript } from '../graph/ownership';

/** Whether Node would fail on a file or on JavaScript that it imports, or would give an old or a second instance. */
export function isBeyondNode(start: Load, isOurs: (load: Load) => boolean): boolean {
  const isReloaded = start.config?.freshFrom !== undefined;
  if (!start.isUnderTypeScript && !isReloaded && !start.isStaleInNode) return false;
  if (isInPackages(start.file)) return isModuleByName(start.file) && (start.isStaleInNode ?? LACKS_YARNS_HOOKS);
  // CommonJS can only `import()` a file.
  const hooksServeImport = !isReloaded && !REQUIRE_WAITS_FOR_THREAD;
  const reached = new Set([start]);
  for (const load of reached) {
    const { isModule, imports } = scanOf(load.file);
    // `require` runs CommonJS afresh, but an ES module that imports it gets what Node's `import` has kept.
    const isLinkedByNode = load !== start || isModule || isModuleByName(load.file);
    if (linkedModuleOf(load) || (load.isStaleInNode && isLinkedByNode)) return true;
    for (const { specifier, isStatic, hasAttributes } of imports) {
      // Only our own `import()` can tell a reload which file it has led to.
      if (specifier === undefined && isReloaded && !load.isShared) return true;
      if (specifier === undefined) continue;
      const { target, error } = follow(load, specifier, 'import');
      // Our linker reports a missing import before anything runs, and Node would remember it for ever.
      if (error && isStatic) return true;
      if (!target) continue;
      if (target.file !== resolveAsNode(specifier, load.file).file && path.isAbsolute(target.file)) return true;
      if (load.isUnderTypeScript && extensionOf(target.file) === '.json' && !hasAttributes) return true;
      if (!isModule && hooksServeImport) continue;
      if (LACKS_YARNS_HOOKS && !isPathRequest(specifier)) return true;
      if (isScript(target.file) && !isInPackages(target.file)) reached.add(target);
      else if (target.isStaleInNode || isOurs(target)) return true;
    }
  }
  return false;
}
