// A launch may fail before it has worked out its secrets, in code that has read them for itself. A command never
// works out those that it does not list.
import fs from 'node:fs';
import path from 'node:path';
import { isString } from '../../base/values';
import { leavesOf } from '../../data/tree';
import { isUnreachable, statOf } from '../../discover/folders';
import { fileVariables, type Setting } from '../declaring/setting';
import { inputsNamedBy } from '../interpolation/expand';
import type { Assignment } from '../layers/layer';
import type { Resolution } from '../resolution';

const MAX_BYTES = 65_536;

/** What the layers so far say of the secrets, and the text of the variables and files that those would be read from. */
export function unreadSecrets(declared: readonly Setting[], resolution: Resolution): string[] {
  const { environment, recalled } = resolution;
  if (!environment) return [];
  const { process: own, dotenvs } = environment;
  const assignments = secretAssignments(resolution);
  const written = assignments.filter(({ setting, namesFile }) => setting.type !== 'any' && !namesFile);
  const keys = declared.filter(({ secret }) => secret).flatMap(({ key }) => [[key], key.split('.')]);
  const inFiles = [...(recalled?.values() ?? [])].flatMap(({ value }) => keys.map((each) => peek(value, each)));
  const texts = [...leavesOf(written.map(({ value }) => value)), ...inFiles].filter(isString);

  const inputs = assignments
    .filter(({ namesFile }) => !namesFile)
    .flatMap((assignment) => [...inputsNamedBy(assignment, environment)]);
  const fromVariables = inputs.flatMap((name) => [own[name], ...dotenvs.map(({ variables }) => variables[name])]);
  const inputFiles = inputs.filter((input) => input.startsWith('file:')).map((input) => input.slice('file:'.length));

  const names = declared.flatMap((setting) => fileVariables(setting, declared));
  const namedFiles = names.flatMap((name) => [
    path.resolve(own[name] ?? ''),
    ...dotenvs.map((dotenv) => path.resolve(dotenv.path, '..', dotenv.variables[name] ?? '')),
  ]);
  return [
    ...texts.filter((text) => !text.includes('${')),
    ...fromVariables.filter(isString),
    ...[...inputFiles, ...namedFiles].flatMap(textOf),
  ];
}

/** The variables, files and resolvers' arguments that those secrets would be read from. */
export function unreadInputs(resolution: Resolution): string[] {
  const { environment } = resolution;
  const inputsOf = (assignment: Assignment): string[] =>
    environment ? [...inputsNamedBy(assignment, environment)] : [];
  return secretAssignments(resolution).flatMap(inputsOf);
}

function secretAssignments({ layers = [], overrides }: Resolution): Assignment[] {
  return [...layers, overrides].flatMap((layer) => layer?.assignments ?? []).filter(({ setting }) => setting.secret);
}

/** A getter may be just what failed, so none is run. */
function peek(root: unknown, keys: readonly string[]): unknown {
  return keys.reduce((value, key): unknown => Object.getOwnPropertyDescriptor(value ?? {}, key)?.value, root);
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
