// The words for a bad value and for an unknown name.
import { nearest } from '../../base/nearest';
import { show } from '../../base/show';
import { isPlainObject } from '../../base/values';
import { mayHoldValue } from '../declaring/setting';
import type { Stray } from '../layers/layer';
import type { Fault } from '../values/combined';
import type { Location } from './locate';
import { mayNameKey } from './quoting';
import type { Secrets } from './secrets';

export function mustHide({ key, what, given }: Fault, secrets: Secrets): boolean {
  if (secrets.settings.length === 0) return false;
  if (secrets.covers(key) || (given && secrets.hides(given))) return true;
  if (typeof what === 'function' || 'message' in what) return false;
  // An object where a value belongs is a wrong indent, and any key in it may be a secret's, mistyped.
  return [what.value].flat().some(isPlainObject) || secrets.isAssignedIn(what.value);
}

export function aboutFault({ key, what }: Fault, isHidden: boolean, secrets: Secrets): string {
  if (typeof what === 'function') return `${key} ${what(isHidden, (words) => secrets.scrub(words))}`;
  if ('message' in what) {
    // A schema may quote the value after trimming or cutting it, when scrubbing would miss it.
    const message = isHidden ? what.message.replace(/(["'`]).*\1|(?<=received ).*/gis, '…') : what.message;
    return `${secrets.scrubKey(key)}: ${secrets.scrub(message)}`;
  }
  const { expected, value } = what;
  const rule = `${key} must be ${expected}`;
  if (isHidden || key.startsWith('$env')) return rule;
  if (expected.startsWith('a list with'))
    return `${rule}, but has ${(value as unknown[]).slice(0, 10).map(shown).join(', ')}`;
  const isBare = ['number', 'boolean'].includes(typeof value) || value instanceof Date;
  return `${rule}, but is ${value === '' ? 'empty' : shown(value)}${expected === 'a string' && isBare ? '. Put it in quotes' : ''}`;
}

/** TOML's dates print themselves as they were written. */
function shown(value: unknown): string {
  return value instanceof Date && !Number.isNaN(value.getTime()) ? value.toISOString() : show(value);
}

export function aboutUnknown(
  { name, prefix, isBarred, isUnread, isError, keys: path = [] }: Stray,
  at: Location | undefined,
  secrets: Secrets,
): string | undefined {
  const settings = secrets.declared;
  if (isBarred) return `${name} cannot be set in a file, and is ignored here.`;
  if (isUnread) return `${name} has no "=" after it, so its line is ignored.`;
  if (prefix !== undefined) {
    // A tool may read other variables with its prefix, so only a near miss is worth a warning.
    const own = settings.flatMap(({ variables }) => variables).filter((variable) => variable.startsWith(prefix));
    const meant = nearest(
      name.slice(prefix.length),
      own.map((variable) => variable.slice(prefix.length)),
    );
    return meant && `${name} is not a setting. Did you mean ${prefix}${meant}?`;
  }
  const isInSection = path.slice(0, -1).includes('$env');
  if (name === '$env' && !isInSection && !isError)
    return '"$env" must have a key for each profile, with its settings below. It is ignored.';
  if (isInSection && ['extends', 'preload', '$env'].includes(name)) {
    return `"${name}" counts only at the top of a file, not in a profile's section. Put it in the profile's own file.`;
  }
  if (['$production', '$development', '$test'].includes(name))
    return `"${name}" is not read. Put its settings under "${name.slice(1)}" in "$env".`;
  const keys = settings.map(({ key }) => key);
  const groups = keys.filter((key) => key.includes('.')).map((key) => key.slice(0, key.lastIndexOf('.')));
  const known = [...keys, ...groups, 'extends'].filter((key) => key !== name);
  const meant = nearest(name, known) ?? keys.find((key) => key.endsWith(`.${name}`));
  if (meant)
    return `${mayHoldValue(name, settings) ? 'The key here' : show(name)} is not a setting. Did you mean "${meant}"?`;
  return `${mayShowName(name, at, secrets) ? show(name) : 'The key here'} is not a setting.`;
}

function mayShowName(name: string, at: Location | undefined, secrets: Secrets): boolean {
  if (secrets.settings.length === 0) return true;
  if (mayHoldValue(name, secrets.declared)) return false;
  return !at?.format.hasBareText || mayNameKey(secrets, at.text, at.line);
}
