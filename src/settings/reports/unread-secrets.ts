// A launch may fail before it has worked out its secrets, in code that has read them for itself.
import fs from 'node:fs';
import path from 'node:path';
import { isPlainObject, isString } from '../../base/values';
import { leavesOf, valueAt } from '../../data/tree';
import { isUnreachable, statOf } from '../../discover/folders';
import { fileVariables, type Setting } from '../declaring/setting';
import type { Resolution } from '../resolution';

const MAX_BYTES = 65_536;

/** What the settings files say of the secrets, and the text of the files that their `_FILE` variables name. */
export function unreadSecrets(declared: readonly Setting[], { configs, environment }: Resolution): string[] {
  const secrets = declared.filter(({ secret }) => secret);
  const sections = (configs?.values ?? []).flatMap((config) => [
    config,
    ...(isPlainObject(config.$env) ? Object.values(config.$env) : []),
  ]);
  const written = secrets
    .filter(({ type }) => type !== 'any')
    .flatMap(({ key }) => sections.flatMap((section) => [valueAt(section, [key]), valueAt(section, key.split('.'))]));
  const names = secrets.flatMap((secret) => fileVariables(secret, declared));
  const files = names.flatMap((name) => [
    path.resolve(environment?.process[name] ?? ''),
    ...(environment?.dotenvs ?? []).map((dotenv) => path.resolve(dotenv.path, '..', dotenv.variables[name] ?? '')),
  ]);
  const texts = leavesOf(written).filter(isString);
  return [...texts.filter((text) => !text.includes('${')), ...files.flatMap(textOf)];
}

function textOf(file: string): string[] {
  const stats = statOf(file);
  try {
    return stats?.isFile() && stats.size <= MAX_BYTES ? [fs.readFileSync(file, 'utf8')] : [];
  } catch (error) {
    if (isUnreachable(error)) return [];
    throw error;
  }
}
