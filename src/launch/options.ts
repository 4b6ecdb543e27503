import { toTable } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import type { AnyOptions, Tool } from '../base/types/options';
import { isFunction, isPlainObject, isString, isStringList } from '../base/values';

const invalidOptionsModule = onDemand(() => import('../base/invalid-options'));
const declarationModule = onDemand(() => import('../settings/declaring/declaration'));

type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];

function isLoader(value: unknown): boolean {
  if (!value || isString(value)) return true;
  const { module, parse, transform } = value as Record<string, unknown>;
  return isString(module) || isFunction(parse) || isFunction(transform);
}

const areLoaders = (entry: unknown): boolean => (Array.isArray(entry) ? entry.every(isLoader) : isLoader(entry));
const text: Rule = ['a string', isString];
const texts: Rule = ['a list of strings', isStringList];

const onOrOff: Rule = ['true or false', (value) => typeof value === 'boolean'];

// The options that only settings use are checked with the settings.
const RULES: Partial<Record<keyof AnyOptions, Rule>> = {
  name: text,
  processTitle: text,
  moduleName: text,
  configName: ['a string, or false for no main config', (value) => isString(value) || value === false],
  searchPaths: texts,
  ownFlags: texts,
  extensions: [
    'a list of extensions, or a table of them with null, a module name, { module }, { parse } or { transform } for each',
    (value) => isStringList(value) || (isPlainObject(value) && Object.values(value).every(areLoaders)),
  ],
  stopAt: ['a folder or a function', (value) => isString(value) || isFunction(value)],
  configFiles: ['a list of places', (value) => typeof value === 'object' || value === false],
  v8flags: [
    'a list of flags, a function or true',
    (value) => isStringList(value) || isFunction(value) || typeof value === 'boolean',
  ],
  respawn: ['"child" or "replace"', (value) => value === 'child' || value === 'replace'],
  completions: ['a function', (value) => isFunction(value) || value === false],
  settings: ['a table of declarations', isPlainObject],
  strict: onOrOff,
  preferLocal: onOrOff,
};

/** Checks the options and fills in their defaults. Unknown ones are kept, since tools read them off the instance. */
export function readOptions(options: AnyOptions | undefined): Tool {
  if (typeof (options ?? {}) !== 'object') throw invalidOptionsModule().notAnObject(options);
  const given: AnyOptions & Record<string, unknown> = {};
  for (const name in options) {
    const value: unknown = options[name as keyof AnyOptions];
    if (value === undefined || value === null || name === '__proto__') continue;
    const rule = Object.hasOwn(RULES, name) ? RULES[name as keyof AnyOptions] : undefined;
    if (rule && !rule[1](value)) throw invalidOptionsModule().invalidOption(name, rule[0], value);
    given[name] = value;
  }
  const tool: Tool = {
    ...given,
    processTitle: nameFor('processTitle', given, ''),
    configName: given.configName === false ? '' : nameFor('configName', given, 'file'),
    moduleName: nameFor('moduleName', given, ''),
    extensions: toTable(given.extensions ?? ['.js', '.json']),
    searchPaths: [...(given.searchPaths ?? [])],
  };
  if (tool.settings) declarationModule().declaredSettings(tool);
  return tool;
}

function nameFor(option: 'processTitle' | 'configName' | 'moduleName', given: AnyOptions, suffix: string): string {
  const name = given[option] || (given.name && given.name + suffix);
  if (name) return name;
  throw invalidOptionsModule().missingName(option, given.name);
}

export function assertCallback<T>(callback: T | undefined): asserts callback is T {
  if (!isFunction(callback)) throw invalidOptionsModule().missingCallback();
}
