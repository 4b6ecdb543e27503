import { onDemand } from '../../base/node/on-demand';
import type { Reader } from './format';
import { parsePlainYaml } from './plain-yaml';

const fullYamlModule = onDemand(() => import('./full-yaml'));

export const yamlReader: Reader = {
  parse: (text, file) => parsePlainYaml(text) ?? fullYamlModule().parseYaml(text, file),
  parseAsTyped: (text, file) => fullYamlModule().parseYamlAsText(text, file),
  parseKeepingIntegers: (text, file) => fullYamlModule().parseYamlAsText(text, file),
  mayCopyValues: (text) => text.includes('&') && text.includes('*'),
};

export const cosmiconfigsYamlReader: Reader = {
  parse: (text, file) => parsePlainYaml(text) ?? fullYamlModule().parseAsCosmiconfig(text, file),
};
