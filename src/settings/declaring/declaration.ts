import { onDemand } from '../../base/node/on-demand';
import type { Tool } from '../../base/types/options';
import type { Schema } from '../../base/types/settings';
import { isFunction, isPlainObject, isString, toList, type Table } from '../../base/values';
import { convert, Refusal } from './convert';
import { assertDistinct } from './distinct';
import { flagFor, variableFor } from './names';
import { TYPES, type Setting, type Type } from './setting';

const invalidOptionsModule = onDemand(() => import('../../base/invalid-options'));

type Rule = readonly [expected: string, accepts: (value: unknown, declared: Table) => boolean];

const isSchema = (value: unknown): boolean => isFunction((value as Partial<Schema> | null)?.['~standard']?.validate);
const onOrOff: Rule = ['true or false', (value) => typeof value === 'boolean'];
const schema: Rule = ['a Standard Schema, such as one from zod or valibot', isSchema];

const FIELDS: Record<string, Rule> = {
  type: [`one of ${TYPES.join(', ')}`, (value) => TYPES.includes(value as Type)],
  list: onOrOff,
  required: onOrOff,
  secret: onOrOff,
  description: ['a string', isString],
  short: [
    'one letter, on a setting that is not secret and has a flag',
    (value, { secret, flag }) => /^[a-zA-Z]$/.test(isString(value) ? value : '') && !secret && flag !== false,
  ],
  choices: ['a list of strings or numbers to match the type, or for a function a table of functions', areChoices],
  env: ["a variable's name, a list of them, or false", (value) => areNames(value, /^[a-zA-Z_]\w*$/)],
  flag: [
    "a flag's name without dashes, a list of them, or false; a secret can have none",
    (value, { secret }) => value === false || (!secret && areNames(value, FLAG)),
  ],
  file: onOrOff,
  interpolate: onOrOff,
  schema,
  default: ['', () => true],
};

const COMPANIONS: Record<string, Rule> = {
  schema,
  sources: [
    'a list of { name, load, watch? } and { folder }',
    (value) => Array.isArray(value) && value.every(isSource),
  ],
  resolvers: ['a table of functions', (value) => isPlainObject(value) && Object.values(value).every(isFunction)],
  dotenv: ['true, false or "cascade"', (value) => typeof value === 'boolean' || value === 'cascade'],
  profileFlag: ["a flag's name without dashes", (value) => isString(value) && FLAG.test(value)],
  configFiles: ['a list of places when there are settings', (value) => Array.isArray(value) || value === false],
};

const FLAG = /^[a-zA-Z\d][\w-]*$/;
const KEY = /^[a-zA-Z][\w-]*(?:\.[a-zA-Z\d][\w-]*)*$/;

function isReserved(key: string): boolean {
  const parts = key.split('.');
  return parts[0] === 'extends' || parts.includes('constructor') || parts.includes('prototype');
}

/** Checks the options that concern settings, and lists the settings. */
export function declaredSettings(tool: Tool): Setting[] {
  for (const name of Object.keys(COMPANIONS)) {
    const value = tool[name as keyof Tool];
    const rule = COMPANIONS[name] as Rule;
    if (value !== undefined && !rule[1](value, {})) throw invalidOptionsModule().invalidOption(name, rule[0], value);
  }
  const table: Table = tool.settings ?? {};
  const settings = Object.keys(table).map((key) => readSetting(tool, key, table[key]));
  assertDistinct(settings, tool);
  return settings;
}

function readSetting(tool: Tool, key: string, declared: unknown): Setting {
  const option = `settings.${key}`;
  if (!KEY.test(key) || isReserved(key)) {
    const expected = 'keyed by names such as outDir or db.host, other than extends, constructor and prototype';
    throw invalidOptionsModule().invalidOption('settings', expected, key);
  }
  if (!isPlainObject(declared))
    throw invalidOptionsModule().invalidOption(option, "an object such as { type: 'string' }", declared);
  for (const field of Object.keys(declared)) {
    const value = declared[field];
    const rule = Object.hasOwn(FIELDS, field) ? FIELDS[field] : undefined;
    if (!rule)
      throw invalidOptionsModule().invalidOption(option, `made of ${Object.keys(FIELDS).join(', ')}`, field, 'has');
    if (value !== undefined && !rule[1](value, declared))
      throw invalidOptionsModule().invalidOption(`${option}.${field}`, rule[0], value);
  }
  if (!declared.type && (!declared.schema || declared.list)) {
    throw invalidOptionsModule().invalidOption(`${option}.type`, `one of ${TYPES.join(', ')}`, declared.type);
  }
  const setting: Setting = {
    ...declared,
    key,
    variables: namesIn(declared.env) ?? [variableFor(tool, key)],
    flags: namesIn(declared.flag) ?? [flagFor(key)],
  };
  const expected = setting.default === undefined ? undefined : faultOfDefault(setting);
  if (expected)
    throw invalidOptionsModule().invalidOption(
      `${option}.default`,
      expected,
      setting.secret ? '[secret]' : setting.default,
    );
  return setting;
}

/** A default is code, so it must have its type already and cannot count on the conversion of text. */
function faultOfDefault(setting: Setting): string | undefined {
  const { type, list = false, default: value } = setting;
  if (!type) return undefined;
  if (list !== Array.isArray(value) && (list || type !== 'any'))
    return list ? 'a list' : 'a single value, unless list is true';
  if (type === 'any') return undefined;
  const isExact = type === 'boolean' || type === 'number' || type === 'object';
  if (isExact && toList(value).some((item) => typeof item !== type)) return `of type ${type}`;
  const converted = convert(setting, value, '');
  return converted instanceof Refusal ? converted.expected : undefined;
}

function areNames(value: unknown, pattern: RegExp): boolean {
  const names = toList(value);
  return value === false || (names.length > 0 && names.every((name) => isString(name) && pattern.test(name)));
}

function namesIn(field: unknown): string[] | undefined {
  return field === undefined ? undefined : toList((field || []) as string[]);
}

function areChoices(choices: unknown, { type }: Table): boolean {
  if (Object.keys(Object(choices) as object).length === 0) return false;
  if (type === 'function') return isPlainObject(choices) && Object.values(choices).every(isFunction);
  const itemType = type === 'path' || type === 'glob' ? 'string' : type;
  const canBeTyped = itemType === 'string' || itemType === 'number';
  return canBeTyped && Array.isArray(choices) && choices.every((choice) => typeof choice === itemType);
}

function isSource(source: unknown): boolean {
  const { name, load, watch, folder } = Object(source) as Table;
  return load === undefined ? isString(folder) : isString(name) && isFunction(load) && (!watch || isFunction(watch));
}
