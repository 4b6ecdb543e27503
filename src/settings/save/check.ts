// `save` refuses what the next launch would.
import path from 'node:path';
import { createContext, type Host } from '../../base/context';
import { LiftoffError } from '../../base/liftoff-error';
import { nearest } from '../../base/nearest';
import { show } from '../../base/show';
import { codeOf, isPlainObject, isString, messageOf, toList } from '../../base/values';
import { findBase } from '../../config/find-base';
import { valueAt } from '../../data/tree';
import { isSameFile } from '../../discover/folders';
import { isTextual, mayHoldValue, memberOf, merges, type Setting } from '../declaring/setting';
import { convert, Refusal, splitList } from '../declaring/convert';

function invalid(file: string, key: string, problem: string): LiftoffError {
  const message = `Cannot save ${file}: ${problem}.`;
  return new LiftoffError('LIFTOFF_INVALID_SETTINGS', message, {
    path: file,
    problems: [{ key, origin: undefined, message }],
  });
}

/** A value in its setting's type. Paths and patterns stay as they were written. */
export function asDeclared(setting: Setting, key: string, passed: unknown, file: string): unknown {
  const given = setting.type === 'string' && Number.isSafeInteger(passed) ? String(passed) : passed;
  const isWhole = setting.key === key;
  if (setting.file === false) throw invalid(file, setting.key, `${setting.key} cannot be set in a file`);
  if (!isWhole && !merges(setting))
    throw invalid(file, setting.key, `${setting.key} is one setting, with no key ${key} inside it`);
  const inner = key.split('.').slice(setting.key.split('.').length);
  const converted = convert(
    setting,
    inner.reduceRight((below, step) => ({ [step]: below }), given),
    path.dirname(file),
  );
  if (converted instanceof Refusal) {
    throw invalid(file, key, `${key} must be ${converted.expected}${setting.secret ? '' : `, but is ${show(given)}`}`);
  }
  assertFitsSchema(setting, converted, file);
  if (!isWhole || !setting.type) return given;
  if (!isTextual(setting)) return converted;
  if (!setting.list) return given;
  return isString(given) ? splitList(setting, given) : toList(given);
}

function assertFitsSchema(setting: Setting, value: unknown, file: string): void {
  const result = setting.schema?.['~standard'].validate(value);
  // `save` cannot wait. The launch will hear what this says, or how it fails.
  if (result instanceof Promise) return void result.catch(() => undefined);
  const isPartial = merges(setting) && isPlainObject(value);
  const issue = result?.issues?.find(({ path: steps = [] }) => {
    const keys = steps.map((step) => String(typeof step === 'object' ? step.key : step));
    // Other layers may have the keys that this part of an object lacks.
    return !isPartial || (keys.length > 0 && valueAt(value, keys.slice(0, firstIndex(keys))) !== undefined);
  });
  if (!issue) return;
  throw invalid(
    file,
    setting.key,
    setting.secret ? `${setting.key} does not fit its schema` : `${setting.key}: ${issue.message}`,
  );
}

/** A list is replaced whole, so a fault anywhere inside one is this value's. */
function firstIndex(keys: readonly string[]): number | undefined {
  const index = keys.findIndex((key) => Number.isInteger(Number(key)));
  return index > 0 ? index : undefined;
}

export function assertNotGroup(key: string, settings: readonly Setting[], file: string, keys: readonly string[]): void {
  const member = key === '' ? settings[0] : memberOf(settings, key);
  if (!member) return;
  const name = keys.join('.');
  throw invalid(file, name, `${name} is a group of settings, such as ${member.key}, and takes no value of its own`);
}

/** Returns a warning for a key that is no setting. In a file of another kind, only a near miss is worth one. */
export function checkUndeclared(
  host: Host,
  settings: readonly Setting[],
  file: string,
  { key, value }: { key: string; value: unknown },
  isSettings: boolean,
): LiftoffError | undefined {
  if (key === 'extends') return isSettings ? checkBases(host, file, value) : undefined;
  const { configName } = host.tool;
  const isKnown = ['', 'preload', '$schema', configName].includes(key) || key.split('.')[0] === 'extends';
  if (isKnown || memberOf(settings, key)) return undefined;
  const meant = nearest(
    key,
    settings.map((each) => each.key),
  );
  if (!meant && !isSettings) return undefined;
  const message = `${file}: ${mayHoldValue(key, settings) ? 'a key' : show(key)} is saved, but is not a setting.${meant ? ` Did you mean "${meant}"?` : ''}`;
  return new LiftoffError('LIFTOFF_UNKNOWN_SETTING', message, { path: file });
}

/** A base may be installed after it is named, so a missing one is only a warning. */
function checkBases(host: Host, file: string, value: unknown): LiftoffError | undefined {
  const entries = toList(value || []);
  if (!entries.every((entry) => isString(entry) || isPlainObject(entry))) {
    const message = `Cannot save ${file}: extends must be a path, a package name, or a list of them.`;
    throw new LiftoffError('LIFTOFF_EXTENDS_INVALID', message, { path: file });
  }
  let warning: LiftoffError | undefined;
  for (const entry of entries) {
    try {
      const base = findBase(createContext(host), entry, { path: file, extensions: host.tool.extensions });
      if (isSameFile(base.path, file)) throw new Error('it would extend itself');
    } catch (error) {
      if (codeOf(error) !== 'LIFTOFF_EXTENDS_NOT_FOUND') throw error;
      const message = `${file} is saved, but will not load until its base is there.\n${messageOf(error)}`;
      warning ??= new LiftoffError('LIFTOFF_EXTENDS_NOT_FOUND', message, { path: file });
    }
  }
  return warning;
}
