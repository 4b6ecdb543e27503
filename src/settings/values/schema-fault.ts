import type { SchemaIssue } from '../../base/types/settings';
import type { Entry, Fault } from './folded';
import { valueAt } from '../../data/tree';

/** Traces a schema's complaint to the layer that gave that part of the value. `key` is what the schema was given. */
export function faultOf(issue: SchemaIssue, entries: readonly Entry[], key?: string): Fault {
  const steps = Array.from(issue.path ?? [], (step) => String(typeof step === 'object' ? step.key : step));
  const name = (key ? [key, ...steps] : steps).join('.');
  const entry = entries.find(({ setting }) => `${name}.`.startsWith(`${setting.key}.`));
  const inner = entry ? name.split('.').slice(entry.setting.key.split('.').length) : [];
  const given = entry?.trail.find(({ value }) => valueAt(value, inner) !== undefined) ?? entry?.trail[0];
  const assignment = given?.assignment;
  const site = assignment && { origin: assignment.origin, keys: [...(assignment.keys ?? []), ...inner] };
  return { key: name || 'settings', site, what: issue, given };
}
