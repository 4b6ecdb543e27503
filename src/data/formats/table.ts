// Every data format. The rest of the package knows them only by these rows.
import { onDemand } from '../../base/node/on-demand';
import type { Format } from './format';
import { jsonReader } from './json';
import { yamlReader } from './yaml';

const json5Module = onDemand(() => import('./json5'));
const tomlModule = onDemand(() => import('./toml'));
const iniModule = onDemand(() => import('./ini'));
const jsonEditorModule = onDemand(() => import('../editors/json'));
const yamlEditorModule = onDemand(() => import('../editors/yaml'));
const iniEditorModule = onDemand(() => import('../editors/ini'));

const IN_BRACKETS = { '{': 700, '[': 300, ',': 60 };

/** In the order in which a search prefers them. */
export const FORMATS = {
  json: {
    name: 'JSON',
    extensions: ['.json', '.jsonc'],
    cost: { character: 6, marks: { ...IN_BRACKETS, ':': 350 } },
    hasBareText: false,
    reader: () => jsonReader,
    editor: () => jsonEditorModule().jsonEditor,
  },
  json5: {
    name: 'JSON5',
    extensions: ['.json5'],
    cost: { character: 50, marks: { ...IN_BRACKETS, ':': 350 } },
    hasBareText: false,
    reader: () => json5Module().json5Reader,
  },
  yaml: {
    name: 'YAML',
    extensions: ['.yaml', '.yml'],
    cost: { character: 12, marks: { ...IN_BRACKETS, ',': 200, ':': 500, ':\n': 600, '- ': 700 } },
    hasBareText: true,
    reader: () => yamlReader,
    editor: () => yamlEditorModule().yamlEditor,
  },
  toml: {
    name: 'TOML',
    extensions: ['.toml'],
    cost: { character: 12, marks: { ...IN_BRACKETS, '[': 700, '=': 450, '.': 500 } },
    hasBareText: false,
    reader: () => tomlModule().tomlReader,
  },
  ini: {
    name: 'INI',
    extensions: ['.ini'],
    cost: { character: 16, marks: { '[': 700, '\n': 600, '.': 500 } },
    hasBareText: true,
    reader: () => iniModule().iniReader,
    editor: () => iniEditorModule().iniEditor,
  },
} satisfies Record<string, Format>;

const ALL: readonly Format[] = Object.values(FORMATS);

export const WRITABLE_FORMATS = ALL.filter((format) => 'editor' in format);
export const DATA_EXTENSIONS = ALL.flatMap(({ extensions }) => extensions);

export function formatWith(extension: string): Format | undefined {
  return ALL.find(({ extensions }) => extensions.includes(extension));
}
