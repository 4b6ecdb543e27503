// A JSON Schema, draft 7, which is the one that editors know best.
import type { Tool } from '../../base/types/options';
import type { Table } from '../../base/values';
import { isJson } from '../../data/tree';
import { declaredSettings } from './declaration';
import { interpolates, type Setting } from './setting';

const text = (): Table => ({ type: 'string' });
const orList = (item: Table): Table => ({ anyOf: [item, { type: 'array', items: item }] });

export function jsonSchema(tool: Tool): Table {
  const settings = (tool.settings ? declaredSettings(tool) : []).filter(({ file }) => file !== false);
  const section = groupOf(settings, '');
  const reserved = {
    $schema: text(),
    extends: {
      description: 'Files or packages to take settings from',
      ...orList({ anyOf: [text(), { type: 'object' }] }),
    },
    preload: { description: 'Modules to load first', ...orList(text()) },
    ...(tool.configName && { [tool.configName]: { description: 'The main config', ...text() } }),
    $env: {
      description: 'Settings by profile',
      type: 'object',
      additionalProperties: { anyOf: [section, { type: 'null' }] },
    },
  };
  const top = groupOf(settings, '');
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    ...top,
    properties: { ...reserved, ...(top.properties as Table) },
  };
}

/** `db.pool.size` may be written as one key, two or three. */
function groupOf(settings: readonly Setting[], prefix: string): Table {
  const properties: Table = {};
  const patternProperties: Table = {};
  for (const setting of settings.filter(({ key }) => key.startsWith(prefix))) {
    const rest = setting.key.slice(prefix.length);
    const steps = rest.split('.');
    for (let length = 1; length < steps.length; length++) {
      const group = steps.slice(0, length).join('.');
      if (!Object.hasOwn(properties, group)) properties[group] = groupOf(settings, `${prefix}${group}.`);
    }
    properties[rest] = valueOf(setting);
    if (setting.type === 'object' && !setting.list) patternProperties[`^${steps.join('\\.')}\\.`] = {};
  }
  // A group with nothing under it yet is null in YAML.
  return { type: prefix ? ['object', 'null'] : 'object', properties, patternProperties, additionalProperties: false };
}

function valueOf(setting: Setting): Table {
  const { description, list, secret, type = 'any' } = setting;
  const mayShow = !secret && type !== 'any';
  const hasDefault = mayShow && setting.default !== undefined && isJson(setting.default);
  const about = {
    ...(description && { description }),
    ...(hasDefault && { default: structuredClone(setting.default) }),
  };
  if (type === 'any') return about;
  const template = interpolates(setting) ? [{ type: 'string', pattern: '\\$\\{' }] : [];
  const item = [...itemOf(setting), ...template];
  const forms = list && item.length > 0 ? [{ type: 'array', items: { anyOf: item } }, ...item] : item;
  return { ...about, anyOf: [...forms, { type: 'null' }] };
}

function itemOf({ type, choices }: Setting): Table[] {
  if (choices) return [{ enum: Array.isArray(choices) ? [...new Set(choices)] : Object.keys(choices) }];
  // No data file can hold a function.
  if (type === 'function') return [];
  return [['boolean', 'number', 'object'].includes(type ?? '') ? { type } : text()];
}
