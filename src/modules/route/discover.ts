// Enters in the graph what a file imports before any of it runs, so that the router has all that it needs.
import { extensionOf, isJavaScript, isTypeScript } from '../../base/extensions';
import { rememberedValue } from '../../base/remembered';
import { isProjectFile } from '../../discover/packages';
import { isLookedInto } from '../graph/loads';
import { giveRules, type Import, type Row, type Way } from '../graph/table';
import { compiledIfPossible } from '../imports/compiled';
import { follow, wayOf } from '../imports/follow';
import { scanOf } from '../native/scan';
import { suitsNeighbour } from '../neighbours/require-hooks';
import { needsCompiling } from './javascript';
import { reasonForNode, runnerSoFar } from './left-to-node';

/** The rows whose imports are entered, each with the rules that it had then. Other rules may lead them elsewhere. */
const discovered = rememberedValue(() => new WeakMap<Row, string>());

export function discover(root: Row, rootsWay: Way, cjsModule?: NodeJS.Module): void {
  const pending = new Map([[root, rootsWay]]);
  for (const [row, way] of pending) {
    if (discovered().get(row) === `${row.rules}` || runnerSoFar(row, cjsModule)) continue;
    for (const edge of isCompiled(row, way) ? compiledImportsOf(row, way) : scannedImportsOf(row)) {
      const { target } = follow(row, edge);
      if (target && !pending.has(target)) pending.set(target, edge.way);
    }
    discovered().set(row, `${row.rules}`);
  }
}

/** Other JavaScript may be compiled too, for what it imports. */
function isCompiled(row: Row, way: Way): boolean {
  if (isJavaScript(row.file)) return needsCompiling(row);
  return (isTypeScript(row.file) || extensionOf(row.file) === '.jsx') && !reasonForNode(row, way);
}

function compiledImportsOf(row: Row, way: Way): Import[] {
  const compiled = compiledIfPossible(row);
  if (isTypeScript(row.file) && !suitsNeighbour(row, way)) giveRules(row, 'typescript');
  if (!compiled) return [];
  return compiled.requests.map((request) => ({
    specifier: request.specifier,
    way: wayOf(request, compiled.format),
    isStatic: true,
  }));
}

function scannedImportsOf(row: Row): Import[] {
  const isSource = isJavaScript(row.file) || (isTypeScript(row.file) && row.rules === 'node');
  const imports = isSource && isProjectFile(row.file) && isLookedInto(row) ? scanOf(row.file).imports : [];
  return imports.flatMap(({ specifier, isStatic }) =>
    specifier === undefined ? [] : { specifier, way: 'import', isStatic },
  );
}
