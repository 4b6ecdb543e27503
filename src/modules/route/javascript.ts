// The project's JavaScript. Node runs it wherever Node can, so that the tool shares it.
import { extensionOf, isJavaScript } from '../../base/extensions';
import { LACKS_YARNS_HOOKS, REQUIRE_WAITS_FOR_THREAD } from '../../base/node/releases';
import { rememberedValue } from '../../base/remembered';
import { readIfReachable } from '../../discover/folders';
import { isModuleByName } from '../../discover/module-kind';
import { isInPackages, isPathRequest, isProjectFile } from '../../discover/packages';
import { currentLoad, isLookedInto } from '../graph/loads';
import { importOf, isUnderTypeScript, rowOf, type Row } from '../graph/table';
import { mayMixFormats } from '../imports/compiled';
import { hasModuleSyntax, scanOf } from '../native/scan';
import { resolveAsNode } from '../resolve/import';

type IsLeftToNode = (row: Row, way: 'import') => boolean;

/** Whether JavaScript must be compiled whatever it imports. */
export function needsCompiling(row: Row): boolean {
  const { file } = row;
  const isPackage = isInPackages(file);
  const isForgiven = isPackage ? row.rules === 'forgiving' : mayMixFormats(row);
  if (isForgiven && mixesFormats(file)) return true;
  const isLostToNode = row.isStaleInNode || (LACKS_YARNS_HOOKS && isUnderTypeScript(row));
  return isPackage && isLostToNode && isModuleByName(file);
}

/** A word in a comment counts too, which costs only a compile. */
function mixesFormats(file: string): boolean {
  if (!isModuleByName(file)) return scanOf(file).isModule;
  const text = readIfReachable(file);
  return ['require', 'exports', '__dirname', '__filename'].some((word) => text.includes(word));
}

/** The JavaScript that has been found to suit Node, so that each file of a graph does not walk it again. */
const cleared = rememberedValue(() => new WeakMap<Row, Row['rules']>());

/** Whether Node would fail on a file or on JavaScript that it imports, or would give an old or a second instance. */
export function isBeyondNode(start: Row, isLeftToNode: IsLeftToNode): boolean {
  if (!isLookedInto(start)) return false;
  if (isInPackages(start.file)) return needsCompiling(start);
  const reached = new Set([start]);
  for (const row of reached) {
    // `require` runs CommonJS afresh, but an ES module that imports it gets what Node's `import` has kept.
    const isLinkedByNode = row !== start || hasModuleSyntax(row.file);
    if (row.runner === 'linker' || (row.isStaleInNode && isLinkedByNode)) return true;
    if (row.runner || cleared().get(row) === row.rules) continue;
    const scripts = needsCompiling(row) ? undefined : scriptsImportedBy(row, isLeftToNode);
    if (!scripts) return true;
    for (const script of scripts) reached.add(script);
  }
  for (const row of reached) cleared().set(row, row.rules);
  return false;
}

/** The project's JavaScript that Node would import for a file. Gives nothing if Node must not follow some import. */
function scriptsImportedBy(row: Row, isLeftToNode: IsLeftToNode): Row[] | undefined {
  const scripts: Row[] = [];
  // CommonJS can only `import()` a file, and under a TypeScript config our hooks serve that.
  const isServed = !hasModuleSyntax(row.file) && isUnderTypeScript(row) && !REQUIRE_WAITS_FOR_THREAD;
  for (const { specifier, isStatic, hasAttributes } of scanOf(row.file).imports) {
    // Only our own `import()` can tell a later load which file it has led to.
    if (specifier === undefined && currentLoad()?.followsComputedImports && !row.isShared) return undefined;
    const edge = specifier === undefined ? undefined : importOf(row, specifier, 'import');
    // Our linker reports a missing import before anything runs, and Node would remember it for ever.
    if (edge && !edge.target && isStatic) return undefined;
    if (!edge?.target) continue;
    const target = rowOf(edge.target.file, edge.target.suffix);
    if (target.isStaleInNode || needsOurRules(row, edge.specifier, target.file, hasAttributes)) return undefined;
    if (isServed) continue;
    if (LACKS_YARNS_HOOKS && isUnderTypeScript(row) && !isPathRequest(edge.specifier)) return undefined;
    if (isJavaScript(target.file) && isProjectFile(target.file)) scripts.push(target);
    else if (!isLeftToNode(target, 'import')) return undefined;
  }
  return scripts;
}

function needsOurRules(row: Row, specifier: string, file: string, hasAttributes: boolean): boolean {
  if (isUnderTypeScript(row) && extensionOf(file) === '.json' && !hasAttributes) return true;
  const { file: byNode, url = byNode } = resolveAsNode(specifier, row.file);
  return file !== url;
}
