// `searchConfig`: the 'global' search, with the tool's own name, extensions and events, and files read as `load` does.
import path from 'node:path';
import hasOwn from 'hasown';
import { absolutePath } from '../../base/absolute-path';
import { createContext, type Context, type Host } from '../../base/context';
import { LiftoffError } from '../../base/liftoff-error';
import { homeFolder } from '../../base/node/platform';
import { globalConfigFolder } from '../../base/node/standard-folders';
import { shortName } from '../../base/short-name';
import { runAsync, type Steps } from '../../base/steps';
import type { Extensions, FoundConfig, Tool } from '../../base/types/options';
import { isPlainObject } from '../../base/values';
import { parseFavouringYaml } from '../../data/read';
import { readText } from '../../data/text';
import { valueAt } from '../../data/tree';
import { isFile, isLastFolder, statOf } from '../../discover/folders';
import { filesFrom } from '../../discover/search';
import { isData, withBuiltIns } from '../../load/data-kind';
import { readFile } from '../../load/read-file';
import { lacksDefaultExport } from '../../load/script-value';
import { hasKey, isManifest, manifestIn } from '../package-key';
import { RC_ENDINGS, stemsOf } from './places';
import { Walk } from './walk';

const COMMENTS = ['#', ';', '//', '---'];

const walks = new WeakMap<Tool, Walk>();

export function searchConfig(host: Host, from: unknown = '.'): Promise<FoundConfig | null> {
  const walk = walks.get(host.tool) ?? walkOf(createContext(host));
  walks.set(host.tool, walk);
  const start = absolutePath(from, 'search from');
  return runAsync(walk.from(statOf(start)?.isDirectory() ? start : path.dirname(start)));
}

function walkOf(context: Context): Walk {
  const name = shortName(context.tool);
  const extensions = withBuiltIns(context.tool.extensions);
  const filesNamed = (folder: string, stem: string, preferred: readonly string[]): string[] =>
    filesFrom(context, folder, stem, [...preferred, ...Object.keys(extensions)]).filter(isFile);
  return new Walk({
    host: context,
    filesIn: (folder) => [
      ...manifestIn(context, folder).filter((file) => hasKey(file, name)),
      ...stemsOf(name).flatMap(([stem, endings]) => filesNamed(folder, stem, endings)),
    ],
    isLast: isLastFolder(context.tool.stopAt ?? homeFolder()),
    globalFiles: () => filesNamed(globalConfigFolder(name), 'config', RC_ENDINGS),
    read: (file) => read(context, file, extensions),
  });
}

function* read(context: Context, filepath: string, extensions: Extensions): Steps<{ answer: FoundConfig } | undefined> {
  const warn = (problem: string): void =>
    context.report(
      'warning',
      new LiftoffError('LIFTOFF_UNKNOWN_SETTING', `${filepath}: ${problem}`, { path: filepath }),
    );
  const file = { path: filepath, extensions, isDataByDefault: true, parseData: parseFavouringYaml };
  const value = yield* readFile(context, file, path.dirname(filepath));
  const config = isManifest(filepath) ? valueAt(value, [shortName(context.tool)]) : value;
  const isEmptyObject = isPlainObject(value) && Object.keys(value).length === 0;
  if (config == null || (isEmptyObject && isBlank(filepath, isData(file) ? COMMENTS : []))) return undefined;
  if (lacksDefaultExport(value)) {
    warn('it has no default export, so it is passed over. Write: export default { … }');
    return undefined;
  }
  if (isPlainObject(config) && hasOwn(config, '$import')) {
    warn('"$import" is not followed. Copy those settings in, or import them from a JavaScript config.');
  }
  return { answer: { config, filepath } };
}

function isBlank(file: string, comments: readonly string[]): boolean {
  const lines = readText(file).split('\n');
  return lines.map((line) => line.trim()).every((line) => !line || comments.some((mark) => line.startsWith(mark)));
}
