import { TYPESCRIPT_EXTENSIONS } from '../../base/extensions';
import type { Loader, Loaders } from '../../base/types/explorer';
import type { Format } from '../../data/formats/format';
import { FORMATS } from '../../data/formats/table';
import { cosmiconfigsYamlReader } from '../../data/formats/yaml';
import { parseValue } from '../../data/read';
import { withUnixLineEnds } from '../../data/text';
import { loadError } from '../../load/errors/load-error';
import { loadScript, loadScriptSync } from './scripts';

const YAML: Format = { ...FORMATS.yaml, reader: () => cosmiconfigsYamlReader };

function loaderOf(format: Format): Loader {
  return (file, content) => {
    try {
      return parseValue(withUnixLineEnds(content.replace(/^\uFEFF/, '')), file, format);
    } catch (cause) {
      throw loadError(file, cause);
    }
  };
}

function loadersWith(scriptLoader: Loader): Readonly<Loaders> {
  const loaders: Loaders = { noExt: loaderOf(YAML) };
  for (const extension of ['.js', '.cjs', '.mjs', ...TYPESCRIPT_EXTENSIONS]) loaders[extension] = scriptLoader;
  for (const format of Object.values({ ...FORMATS, yaml: YAML })) {
    for (const extension of format.extensions) loaders[extension] = loaderOf(format);
  }
  return Object.freeze(loaders);
}

export const defaultLoaders = loadersWith(loadScript);
export const defaultLoadersSync = loadersWith(loadScriptSync);
