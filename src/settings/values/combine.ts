import { settled } from '../../base/settled';
import type { Steps } from '../../base/steps';
import type { Schema, SchemaIssue } from '../../base/types/settings';
import { isPlainObject, type Table } from '../../base/values';
import { mergeInto } from '../../config/merge';
import { deepFreeze, mapLeaves, setAt, textsWith, valueAt } from '../../data/tree';
import { merges, type Setting } from '../declaring/setting';
import { InterpolationError, nameToShow, type Wording } from '../interpolation/error';
import type { Needs } from '../interpolation/look-up';
import type { References } from '../interpolation/references';
import { variableOf, type Assignment, type Layer } from '../layers/layer';
import { convert, Refusal, tooLarge } from '../declaring/convert';
import type { Entry, Fault, Combined, Given } from './combined';

/**
 * Combines layers, lowest first, into one value and one origin for each setting. It fills in the caller's `combined`, so
 * that the secrets met so far are known even if a schema throws.
 */
export function* combine(
  combined: Combined,
  settings: readonly Setting[],
  layers: readonly Layer[],
  references: References,
): Steps<void> {
  const assigned = new Map<Setting, Assignment[]>();
  for (const setting of settings) assigned.set(setting, []);
  for (const layer of layers) {
    for (const assignment of layer.assignments) assigned.get(assignment.setting)?.push(assignment);
  }
  for (const [setting, lowestFirst] of assigned) {
    const entry: Entry = { setting, value: undefined, trail: [] };
    combined.entries.push(entry);
    for (const assignment of lowestFirst.reverse()) {
      const given: Given = {
        assignment,
        value: assignment.value,
        isBad: false,
        inputs: references.inputsOf(assignment),
      };
      yield* take(combined, entry, given, references);
      entry.trail.push(given);
    }
    yield* settle(combined, entry);
    setAt(combined.values, setting.key.split('.'), entry.value);
  }
  freezeGroups(combined.values, new Set(settings.map(({ key }) => key)), '');
  deepFreeze(combined.origins);
}

function freezeGroups(group: Table, keys: ReadonlySet<string>, prefix: string): void {
  for (const name of Object.keys(Object.freeze(group))) {
    if (!keys.has(prefix + name)) freezeGroups(group[name] as Table, keys, `${prefix}${name}.`);
  }
}

function* take({ faults }: Combined, { setting, trail }: Entry, given: Given, references: References): Steps<void> {
  const site = given.assignment;
  const { key } = setting;
  const above = trail.map(({ value }) => value);
  const refuse = (what: Fault['what']): void => {
    given.isBad = true;
    faults.push({ key, site, what, given });
  };
  if (site.rounded) return refuse(tooLarge(site.rounded));
  if (site.doubt) faults.push({ key, site, what: aboutDoubt(site.doubt), given, warning: 'LIFTOFF_AMBIGUOUS_CONFIG' });

  // A value that lost needs none of its variables, files or keys, so it is left as written.
  const isOverridden = above.some((value) => !merges(setting) || !isPlainObject(value));
  if (isOverridden && needsMore(site, given)) return;
  const isPartly = !isOverridden && above.length > 0 && isPlainObject(site.value);
  const onUnset = (name: string): void => {
    const what: Wording = (isHidden) => `uses \${${nameToShow(name, isHidden)}}, which is not set and counts as empty`;
    faults.push({ key, site, what, given, warning: 'LIFTOFF_UNSET_VARIABLE' });
  };
  try {
    const needed = isPartly ? withoutOverridden(site.value, above) : site.value;
    const expanded = yield* references.expand({ ...site, value: needed }, { onUnset, inputs: given.inputs });
    given.expanded = isPartly ? overlaid(site.value, expanded) : expanded;
    if (site.twin) yield* assertTwinAgrees(site, String(expanded), references, { onUnset, inputs: given.inputs });
  } catch (error) {
    if (!(error instanceof InterpolationError)) throw error;
    return refuse(error.wording);
  }
  const converted = convert(setting, given.expanded, site.base);
  given.value = converted instanceof Refusal ? given.expanded : converted;
  if (converted instanceof Refusal) refuse(converted);
}

function* assertTwinAgrees(
  site: Assignment,
  text: string,
  references: References,
  needs: Omit<Needs, 'context'>,
): Steps<void> {
  const { variable = '', file } = site.twin ?? {};
  const both = `is set by both ${variableOf(site.origin)} and ${variable}`;
  const origin = { source: 'env', name: variable } as const;
  try {
    const held = yield* references.expand({ ...site, origin, value: file, namesFile: true }, needs);
    if (String(held).trim() === text.trim()) return;
  } catch (error) {
    if (!(error instanceof InterpolationError)) throw error;
    throw new InterpolationError(() => `${both}, whose file cannot be read. Keep one of them`);
  }
  throw new InterpolationError(() => `${both}, which differ. Keep one of them`);
}

function aboutDoubt({ text, other }: NonNullable<Assignment['doubt']>): Wording {
  const code = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const escaped = [...other].map((each) => (each < ' ' ? code(each) : each)).join('');
  return (isHidden) =>
    isHidden
      ? 'is read as a Windows path. For that, put it in single quotes; for a line break or a tab, write \\u000a or \\u0009'
      : `is read as a Windows path. For that, write '${text}'; for its escapes, write "${escaped}"`;
}

function needsMore({ expands, namesFile, value, origin }: Assignment, { inputs }: Given): boolean {
  if (namesFile || (origin.source === 'dotenv' && inputs.size > 1)) return true;
  return Boolean(expands) && textsWith(value, '${').length > 0;
}

/** An object less the keys that higher layers replace. */
function withoutOverridden(value: unknown, above: readonly unknown[]): unknown {
  if (!isPlainObject(value)) return value;
  const entries = Object.entries(value).flatMap(([key, child]) => {
    const rivals = above.map((each) => valueAt(each, [key])).filter((rival) => rival !== undefined);
    const survives = rivals.length === 0 || (isPlainObject(child) && rivals.every(isPlainObject));
    return survives ? [[key, withoutOverridden(child, rivals)] as const] : [];
  });
  return Object.fromEntries(entries);
}

function overlaid(written: unknown, expanded: unknown): Table {
  return mergeInto(mergeInto({}, written as Table, 'replace', 'A setting'), expanded as Table, 'replace', 'A setting');
}

function* settle({ faults, origins }: Combined, entry: Entry): Steps<void> {
  const { setting, trail } = entry;
  const { key, schema, variables } = setting;
  const [top] = trail;
  if (!top && setting.required) {
    const ways = [setting.file !== false && 'in a config file', variables[0] && `as ${variables[0]}`].filter(Boolean);
    faults.push({
      key,
      site: undefined,
      what: () => `is required${ways.length > 0 ? `. Set it ${ways.join(' or ')}` : ''}`,
    });
  }
  if (!top || trail.some(({ isBad }) => isBad)) return;
  origins[key] = top.assignment.origin;
  const copy = (value: unknown): unknown =>
    setting.type === 'any' ? value : mapLeaves(value, (leaf) => leaf, top.assignment.origin.name ?? key);
  entry.value = copy(merged(entry));
  if (schema) {
    const result = yield* settled(schema['~standard'].validate(entry.value), `The schema of ${key}`);
    if (!result.issues) entry.value = copy(result.value);
    for (const issue of result.issues ?? []) faults.push(faultOf(issue, [entry], key));
  }
  if (setting.type !== 'any') deepFreeze(entry.value);
  // Freeze our copy of the list, but not the plugins in it.
  else if (setting.list && Array.isArray(entry.value)) entry.value = Object.freeze([...(entry.value as unknown[])]);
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
export function* checkTogether({ values, entries, faults }: Combined, schema: Schema): Steps<void> {
  const { issues = [] } = yield* settled(schema['~standard'].validate(values), 'The schema of the settings');
  for (const issue of issues) faults.push(faultOf(issue, entries));
}

/** Traces a schema's complaint to the layer that gave that part of the value. `key` is what the schema was given. */
function faultOf(issue: SchemaIssue, entries: readonly Entry[], key?: string): Fault {
  const steps = Array.from(issue.path ?? [], (step) => String(typeof step === 'object' ? step.key : step));
  const name = (key ? [key, ...steps] : steps).join('.');
  const entry = entries.find(({ setting }) => `${name}.`.startsWith(`${setting.key}.`));
  const inner = entry ? name.split('.').slice(entry.setting.key.split('.').length) : [];
  const given = entry?.trail.find(({ value }) => valueAt(value, inner) !== undefined) ?? entry?.trail[0];
  const assignment = given?.assignment;
  const site = assignment && { origin: assignment.origin, keys: [...(assignment.keys ?? []), ...inner] };
  // The keys that a secret object has are part of it. One that it lacks comes from the schema.
  const isKeySecret = entry?.setting.secret && valueAt(given?.value, inner.slice(0, 1)) !== undefined;
  return { key: isKeySecret ? entry.setting.key : name || 'settings', site, what: issue, given };
}
