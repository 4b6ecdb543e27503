import path from 'node:path';
import type { Context } from '../../base/context';
import { shortName } from '../../base/short-name';
import type { Extensions } from '../../base/types/options';
import type { Origin } from '../../base/types/settings';
import { isPlainObject } from '../../base/values';
import type { Document } from '../../config/documents';
import { isManifest } from '../../config/package-key';
import { readSource } from '../../data/read';
import { valueAt } from '../../data/tree';
import { isData, parserFor } from '../../load/data-kind';
import type { Setting } from '../declaring/setting';
import type { FileFamily } from '../files/read';
import type { Layer } from './layer';
import { treeLayer, type Tree } from './tree-layer';

/** The layers of one file, lowest first: what it extends, itself, then for each profile its section and its sibling. */
export function fileLayers(
  context: Context,
  settings: readonly Setting[],
  { main, siblings }: FileFamily,
  profiles: readonly string[],
): Layer[] {
  const layersOf = (document: Document, sections: (string | undefined)[], profile?: string): Layer[] =>
    sections.map((section) => sectionLayer(context, settings, document, section, section ?? profile));
  const whole = [undefined, ...profiles];
  const lineage = main ? lineageOf(main) : [];
  return [
    ...lineage.flatMap((document) => layersOf(document, document === main ? [undefined] : whole)),
    ...profiles.flatMap((profile, index) => {
      const sibling = siblings[index];
      // A sibling that extends the main file must not bury that file's section under a second copy of it.
      const added = sibling ? lineageOf(sibling).filter((document) => !lineage.includes(document)) : [];
      return [...(main ? layersOf(main, [profile]) : []), ...added.flatMap((each) => layersOf(each, whole, profile))];
    }),
  ];
}

/** A document after all that it extends. A shared base stands at its last place, where it would win in a merge. */
export function lineageOf(top: Document): Document[] {
  const seen = new Set<Document>();
  const visit = (document: Document): void => {
    if (seen.has(document)) return;
    seen.add(document);
    document.bases.toReversed().forEach(visit);
  };
  visit(top);
  return [...seen].reverse();
}

function sectionLayer(
  { tool }: Context,
  settings: readonly Setting[],
  { path: file, extensions, own }: Document,
  section: string | undefined,
  profile: string | undefined,
): Layer {
  const origin: Origin = { source: 'file', name: file, ...(profile && { profile }) };
  const inner = section === undefined ? [] : ['$env', section];
  const keys = [...(isManifest(file) ? [shortName(tool)] : []), ...inner];
  const values = valueAt(own, inner) ?? {};
  if (!isPlainObject(values))
    return { assignments: [], strays: [{ origin, keys, name: inner.join('.'), value: values }] };
  const isSound = isPlainObject(own.$env ?? {});
  const reserved = section === undefined ? ['preload', '$schema', tool.configName, ...(isSound ? ['$env'] : [])] : [];
  return treeLayer(settings, { values, origin, keys, reserved, ...rulesOf(file, extensions) });
}

/** How the values of a file are to be read, which depends on its format. */
export function rulesOf(file: string, extensions: Extensions): Pick<Tree, 'base' | 'expands' | 'textAt' | 'source'> {
  const base = path.dirname(file);
  const expands = isData({ path: file, extensions, isDataByDefault: true });
  if (!expands || parserFor(file, extensions)) return { base, expands };
  const source = once(() => readSource(file));
  const asTyped = once(() => source().format.reader().parseAsTyped?.(source().text, file));
  const textAt: Tree['textAt'] = (keys, value) => valueAt(asTyped(), keys) ?? value;
  return { base, expands, textAt, source };
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}
