import type { Schema } from '../base/settings-types';
import { settled, type Steps } from '../base/steps';
import { isPlainObject, type Table } from '../base/values';
import { mergeInto } from '../config/merge';
import { convert, Refusal } from './convert';
import type { Expand } from './expand';
import type { Entry, Folded } from './folded';
import { InterpolationError } from './interpolate';
import type { Assignment, Layer } from './layers/layer';
import { faultOf } from './schema-fault';
import type { Setting } from './setting';
import { leavesOf, mapLeaves, setAt } from './tree';

/** Folds layers, lowest first, into one value and one origin for each setting. */
export function* fold(settings: readonly Setting[], layers: readonly Layer[], expand: Expand): Steps<Folded> {
  const folded: Folded = { entries: [], values: {}, origins: {}, faults: [], secrets: [] };
  const highestFirst = layers.flatMap((layer) => layer.assignments).reverse();
  for (const setting of settings) {
    const entry: Entry = { setting, value: undefined, trail: [] };
    for (const assignment of highestFirst)
      if (assignment.setting === setting) yield* take(folded, entry, assignment, expand);
    yield* settle(folded, entry);
    folded.entries.push(entry);
    setAt(folded.values, setting.key.split('.'), entry.value);
  }
  return folded;
}

function merges({ type, list }: Setting): boolean {
  return !type || (type === 'object' && !list);
}

function* take({ faults, secrets }: Folded, { setting, trail }: Entry, site: Assignment, expand: Expand): Steps<void> {
  const { key } = setting;
  const isOverridden = trail.some(({ value }) => !merges(setting) || !isPlainObject(value));
  let value = site.value;
  let isBad = false;
  // A value that lost needs none of its variables, files or keys, so it is left as written.
  const isLeftAlone = isOverridden && site.expands && leavesOf(value).some((leaf) => String(leaf).includes('${'));
  try {
    if (!isLeftAlone) {
      const written = yield* expand(site, (name) => {
        faults.push({ key, site, what: `uses \${${name}}, which is not set and counts as empty`, isWarning: true });
      });
      if (setting.secret) secrets.push(written);
      const converted = convert(setting, written, site.base);
      isBad = converted instanceof Refusal;
      if (converted instanceof Refusal) faults.push({ key, site, what: converted });
      value = isBad ? written : converted;
    }
  } catch (error) {
    if (!(error instanceof InterpolationError)) throw error;
    isBad = true;
    faults.push({ key, site, what: error.message });
  }
  if (setting.secret && !isLeftAlone && !isBad) secrets.push(value);
  trail.push({ assignment: site, value, isBad });
}

function* settle({ faults, origins, secrets }: Folded, entry: Entry): Steps<void> {
  const { setting, trail } = entry;
  const { key, schema, variable } = setting;
  const [top] = trail;
  if (!top && setting.required)
    faults.push({ key, site: undefined, what: `is required. Set it in a config file or as ${variable}` });
  if (!top || trail.some(({ isBad }) => isBad)) return;
  origins[key] = top.assignment.origin;
  const copy = (value: unknown): unknown => mapLeaves(value, (leaf) => leaf, top.assignment.origin.name ?? key);
  entry.value = copy(merged(entry));
  if (!schema) return;

  const result = yield* settled(schema['~standard'].validate(entry.value), `The schema of ${key}`);
  if (!result.issues) entry.value = copy(result.value);
  if (setting.secret) secrets.push(entry.value);
  for (const issue of result.issues ?? []) faults.push(faultOf(issue, [entry], key));
}

function merged({ setting, trail }: Entry): unknown {
  const end = merges(setting) ? trail.findIndex(({ value }) => !isPlainObject(value)) : 0;
  if (end === 0) return trail[0]?.value;
  const result: Table = {};
  for (const { assignment, value } of trail.slice(0, end === -1 ? undefined : end).reverse()) {
    mergeInto(result, value as Table, 'replace', assignment.origin.name ?? setting.key);
  }
  return result;
}

/** The `schema` option sees the settings together, for rules that span several. */
export function* checkTogether({ values, entries, faults }: Folded, schema: Schema): Steps<void> {
  const { issues = [] } = yield* settled(schema['~standard'].validate(values), 'The schema of the settings');
  for (const issue of issues) faults.push(faultOf(issue, entries));
}
