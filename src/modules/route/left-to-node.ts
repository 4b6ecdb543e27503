// Whether a file is left to Node.
import { extensionOf, isJavaScript, isTypeScript } from '../../base/extensions';
import { stripsTypes } from '../../base/node/releases';
import { hasForeignHandler } from '../../base/node/require';
import { isInPackages } from '../../discover/packages';
import { adopterOf, configs, isAnyAdopted, isToolsOwn } from '../graph/ownership';
import { cacheEntryOf, isUnderTypeScript, type Row, type Runner, type Way } from '../graph/table';
import { hasRunInNode } from '../native/probe';
import { suitsNeighbour } from '../neighbours/require-hooks';
import { isBeyondNode } from './javascript';

/** Whoever has begun with a version keeps it. `cjsModule` is the one that `require` has just made for the file. */
export function runnerSoFar(row: Row, cjsModule?: NodeJS.Module): Runner | undefined {
  if (row.runner === 'linker' || row.runner === 'node') return row.runner;
  const cached = cacheEntryOf(row);
  return cached && cached !== cjsModule ? (row.runner ?? 'node') : undefined;
}

export function isLeftToNode(row: Row, way: Way): boolean {
  const runner = runnerSoFar(row);
  return runner ? runner === 'node' : reasonForNode(row, way) !== undefined;
}

export function reasonForNode(row: Row, way: Way): string | undefined {
  const { file } = row;
  if (extensionOf(file) === '.jsx') return hasForeignHandler('.jsx') ? 'a require hook serves JSX' : undefined;
  if (isTypeScript(file)) {
    if (isToolsTypeScript(row, way)) return "it is the tool's, and no part of a config";
  } else if (!isJavaScript(file) || !isBeyondNode(row, isLeftToNode)) {
    return 'Node can run it as it is';
  }
  const isNewToUs = !row.suffix && !row.runner && !row.isStaleInNode;
  return isNewToUs && hasRunInNode(file) ? 'Node has run it already' : undefined;
}

/** Where Node or another loader could run a file without us, we take it only if it has to do with a config. */
function isToolsTypeScript(row: Row, way: Way): boolean {
  const { file, importer = '' } = row;
  const nodeCanRunIt = stripsTypes() && extensionOf(file) !== '.tsx' && !isInPackages(file);
  const isBesideGuest = !row.rules && !isAnyAdopted();
  if (suitsNeighbour(row, way)) return isBesideGuest && (way === 'require' || nodeCanRunIt);
  if (!nodeCanRunIt || row.isStaleInNode || configs.has(file)) return false;
  // A config may import the tool, and must get the very modules that are running.
  if (isUnderTypeScript(row)) return isToolsOwn(file);
  return isTypeScript(importer) || !adopterOf(file);
}
