import fs from 'node:fs';
import path from 'node:path';
import type { Context, Recalled } from '../../base/context';
import { entryFor, extensionOf } from '../../base/extensions';
import { LiftoffError } from '../../base/liftoff-error';
import { settled } from '../../base/settled';
import type { Steps } from '../../base/steps';
import type { CustomSource, FolderSource, Origin, Situation } from '../../base/types/settings';
import { codeOf, isPlainObject, messageOf, type Table } from '../../base/values';
import { readValue } from '../../data/read';
import { exists, expandHome, statOf } from '../../discover/folders';
import { BUILT_IN_EXTENSIONS } from '../../load/data-kind';
import { loadError } from '../../load/errors/load-error';
import { readFile } from '../../load/read-file';
import type { Setting } from '../declaring/setting';
import { readOnce, recall } from '../files/recall';
import { rulesOf } from './file-layers';
import type { Layer } from './layer';
import { treeLayer } from './tree-layer';

/** The layers of one entry of the `sources` option. */
export function* sourceLayers(
  context: Context,
  settings: readonly Setting[],
  source: CustomSource | FolderSource,
  situation: Situation,
  root: string,
): Steps<Layer[]> {
  if ('load' in source) return [yield* customLayer(context, settings, source, situation, root)];
  return yield* folderLayers(context, settings, path.resolve(root, expandHome(source.folder)), '');
}

function* customLayer(
  context: Context,
  settings: readonly Setting[],
  source: CustomSource,
  situation: Situation,
  base: string,
): Steps<Layer> {
  const key = `source ${context.tool.sources?.indexOf(source)}\n${situation.profiles.join()}`;
  const { value: values } = yield* readOnce(context, key, () => callSource(source, situation));
  return treeLayer(settings, { values: values as Table, base, origin: { source: 'custom', name: source.name } });
}

function* callSource(source: CustomSource, situation: Situation): Steps<Recalled> {
  const subject = `The settings source "${source.name}"`;
  let value: unknown;
  try {
    value = (yield* settled(source.load({ ...situation }), subject)) ?? {};
  } catch (cause) {
    if (codeOf(cause) === 'LIFTOFF_ASYNC_REQUIRED') throw cause;
    throw new LiftoffError('LIFTOFF_SOURCE', `${subject} failed: ${messageOf(cause)}`, { cause });
  }
  if (isPlainObject(value)) return { value };
  const kind = Array.isArray(value) ? 'list' : typeof value;
  throw new LiftoffError(
    'LIFTOFF_SOURCE',
    `${subject} must give a plain object, but gives this kind of value: ${kind}.`,
  );
}

/** `db.yaml` holds the group `db`; `db.password` and `db/password` hold that setting's text. */
function* folderLayers(context: Context, settings: readonly Setting[], folder: string, prefix: string): Steps<Layer[]> {
  context.trace.sought.add(folder + path.sep);
  const layers: Layer[] = [];
  // Hidden names are an editor's, or the links through which Kubernetes swaps a mounted folder.
  const names = exists(folder) ? attempt(folder, () => fs.readdirSync(folder)) : [];
  for (const name of names.filter((each) => !/^\.|~$/.test(each)).sort()) {
    const file = path.join(folder, name);
    const stats = statOf(file);
    if (stats?.isFile()) layers.push(yield* mountedLayer(context, settings, file, prefix));
    else if (stats?.isDirectory() && settings.some(({ key }) => `${key}.`.startsWith(`${prefix}${name}.`))) {
      layers.push(...(yield* folderLayers(context, settings, file, `${prefix}${name}.`)));
    }
  }
  return layers;
}

function* mountedLayer(context: Context, settings: readonly Setting[], file: string, prefix: string): Steps<Layer> {
  const { extensions } = context.tool;
  const origin: Origin = { source: 'custom', name: file };
  const base = path.dirname(file);
  const fullName = prefix + path.basename(file);
  const hasFormat = BUILT_IN_EXTENSIONS.includes(extensionOf(file)) || entryFor(file, extensions) !== undefined;
  const isText = !hasFormat || settings.some(({ key }) => key === fullName);
  const name = isText ? fullName : fullName.slice(0, -extensionOf(file).length);
  // A folder of secrets is shared with other programs, whose files may be binary or unreadable.
  if (!settings.some(({ key }) => `${key}.`.startsWith(`${name}.`) || name.startsWith(`${key}.`))) {
    return { assignments: [], strays: [{ origin, name }] };
  }
  if (isText) {
    context.trace.filesRead.add(file);
    return treeLayer(settings, { values: { [name]: attempt(file, () => readValue(file)) }, origin, base });
  }
  const found = { path: file, extensions };
  const value = yield* recall(context, file, [], readFile(context, found, base));
  const isGroup = isPlainObject(value) && !settings.some(({ key }) => key === name);
  const tree = isGroup ? { values: value, group: name } : { values: { [name]: value } };
  return treeLayer(settings, { ...tree, origin, ...rulesOf(file, extensions) });
}

function attempt<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw loadError(file, cause);
  }
}
