// What `load` and `loadAsync` do.
import path from 'node:path';
import { absolutePath } from '../base/absolute-path';
import type { Context } from '../base/context';
import { extensionOf } from '../base/extensions';
import type { Steps } from '../base/steps';
import { readText } from '../data/text';
import { isFile } from '../discover/folders';
import { BUILT_IN_EXTENSIONS, formatOfExports, isCodeByName } from './data-kind';
import { loadError } from './errors/load-error';
import { readFile } from './read-file';

export function* loadOneFile(context: Context, file: unknown): Steps<unknown> {
  const { extensions } = context.tool;
  const absolute = absolutePath(file, 'load');
  // `require` would run a file such as .hackerrc.production, and give nothing. One that exports something is code.
  const isUnknown = !BUILT_IN_EXTENSIONS.includes(extensionOf(absolute));
  // A file that has a loader is not looked into, since it need not be text.
  const isDataByDefault =
    isUnknown && isFile(absolute) && (isCodeByName(absolute, extensions) || !exportsSomething(absolute));
  return yield* readFile(context, { path: absolute, extensions, isDataByDefault }, path.dirname(absolute));
}

function exportsSomething(file: string): boolean {
  try {
    return formatOfExports(readText(file)) !== undefined;
  } catch (cause) {
    throw loadError(file, cause);
  }
}
