// Enters in the graph what each file asks for.
import { onDemand } from '../../base/node/on-demand';
import { isOwnFile, STAND_IN } from '../../base/node/require';
import { isInPackages, isProjectFile } from '../../discover/packages';
import { currentLoad } from '../graph/loads';
import { callerOfPackage, isAnyAdopted } from '../graph/ownership';
import { addImport, cacheEntryOf, hasStarted, inherit, rowOf, share, type Import, type Row } from '../graph/table';
import { noteVersion } from '../refresh/version';

const refreshModule = onDemand(() => import('../refresh/refresh'));

/** The version of a config's file that is to be used. The load that is in flight checks it first, once. */
export function checked(known: Row): Row {
  const load = currentLoad();
  if (!load || !known.rules) return known;
  const isFresh = load.reruns !== 'failed';
  const isLeftOver = !hasStarted(known) && Boolean(known.version ?? known.runner ?? known.status.state === 'failed');
  if (!load.checked.has(known) && (isFresh || isLeftOver)) refreshModule().refresh(known, load);
  const row = rowOf(known.file, known.suffix);
  load.checked.add(row);
  if (isFresh) refreshModule().complete(row);
  else noteVersion(row);
  return row;
}

export function recordImport(importer: Row, edge: Import, file: string, suffix = ''): Row {
  const known = rowOf(file, suffix);
  inherit(known, importer);
  const target = checked(known);
  if (target !== known) inherit(target, importer);
  addImport(importer, { ...edge, target });
  return target;
}

/** Enters an import that one of our hooks has heard, where the importer may be anybody's. */
export function recordHeard(importer: Row, edge: Import, file: string, suffix = ''): Row {
  // A package such as require-dir, or a `createRequire` of a folder, loads the project's files for whoever calls it.
  const isPackage = isInPackages(importer.file);
  const worksForCaller = isPackage ? isProjectFile(file) : !importer.rules && !cacheEntryOf(importer);
  const caller = worksForCaller ? callerOfPackage() : undefined;
  if (caller) return recordImport(caller, { specifier: file, way: 'require' }, file, suffix);
  // A hook for `import()` is called too late to see a caller. A guest leaves the tool what the tool may have asked for.
  const mayBeConfigs = !worksForCaller || isAnyAdopted() || (edge.way === 'import' && !importer.isShared);
  if (mayBeConfigs && importer.rules) return recordImport(importer, edge, file, suffix);
  const row = rowOf(file, suffix);
  if (importer.rules) share(row);
  else inherit(row, importer);
  if (edge.way === 'require') noteVersion(row);
  return row;
}

/** What we ask of Node ourselves is in the graph already. */
export function isOurQuestion(asker: string): boolean {
  return isOwnFile(asker) || asker.endsWith(STAND_IN);
}
