// Which rows are out of date. A version is a file's text, its options, and where each of its imports led.
import Module from 'node:module';
import path from 'node:path';
import { onDemand } from '../../base/node/on-demand';
import { forgetLookups, remembered } from '../../base/remembered';
import { statOf } from '../../discover/folders';
import { isToolsOwn, mainConfigs } from '../graph/ownership';
import type { Import, Row } from '../graph/table';
import { graphOf, optionsOf } from './complete';
import { signatureOf, wasSaved } from './version';

const resolveModule = onDemand(() => import('../resolve/request'));

/** Makes us and Node look at the disk again. */
export function forgetResolutions(): void {
  forgetLookups();
  Reflect.set(Module, '_pathCache', Object.create(null));
}

export function hasChanged(config: Row): boolean {
  forgetResolutions();
  return outdatedAmong(graphOf(config)).has(config);
}

/** The rows that have changed, with those that are `known` to be out of date, and all that import any of them. */
export function outdatedAmong(rows: Iterable<Row>, known: readonly Row[] = []): Set<Row> {
  const all = [...rows].filter(({ version }) => version);
  // The tool holds on to these, and a second instance of one would know nothing of the first.
  const importers = all.filter(({ file }) => !mainConfigs.has(file) && !isToolsOwn(file));
  const edited = withImporters([...known, ...all.filter(isEdited)], importers);
  // Resolving costs most, so that is left until last.
  const moved = all.filter((row) => !edited.has(row) && [...row.imports.values()].some((edge) => hasMoved(row, edge)));
  return moved.length > 0 ? withImporters([...edited, ...moved], importers) : edited;
}

/** Some rows, and all among `candidates` that import them, directly or not. */
export function withImporters(rows: readonly Row[], candidates: readonly Row[]): Set<Row> {
  const importers = new Map<Row | undefined, Row[]>();
  for (const importer of rows.length > 0 ? candidates : []) {
    for (const { target } of importer.imports.values()) {
      if (!importers.has(target)) importers.set(target, []);
      importers.get(target)?.push(importer);
    }
  }
  const found = new Set(rows);
  for (const row of found) for (const importer of importers.get(row) ?? []) found.add(importer);
  return found;
}

function isEdited(row: Row): boolean {
  return row.version !== undefined && (wasSaved(row, row.version) || row.version.options !== optionsOf(row));
}

/** For an import of a file by its relative path, what that file's folder was like when the import last led there. */
const folderSignatures = new WeakMap<Import, string | undefined>();
const signatureOfFolder = remembered((folder) => signatureOf(statOf(folder)));

/** Whether an import now leads to another file. One by a plain relative path can do so only if its folder has changed. */
function hasMoved(row: Row, edge: Import): boolean {
  const { specifier, way, target } = edge;
  const folder = path.dirname(path.join(path.dirname(row.file), specifier));
  const isPlain = specifier.startsWith('.') && target !== undefined && path.dirname(target.file) === folder;
  const signature = isPlain ? signatureOfFolder(folder) : undefined;
  if (signature !== undefined && signature === folderSignatures.get(edge)) return false;
  const { file, url = file } = resolveModule().resolveFor(row, specifier, way, true);
  if (url === target?.file) folderSignatures.set(edge, signature);
  return url !== target?.file;
}
