// What `load` and `loadAsync` do.
import path from 'node:path';
import type { Context } from '../base/context';
import { extensionOf } from '../base/extensions';
import { LiftoffError } from '../base/liftoff-error';
import { show } from '../base/show';
import type { Steps } from '../base/steps';
import { isString } from '../base/values';
import { isFile } from '../discover/folders';
import { BUILT_IN_EXTENSIONS, formatOfExports } from './data-kind';
import { loadError } from './errors/load-error';
import { readFile } from './read-file';

export function* loadOneFile(context: Context, file: unknown): Steps<unknown> {
  if (!isString(file)) {
    const message = `The path to load must be a string, but is ${show(file)}.`;
    throw new LiftoffError('LIFTOFF_INVALID_ARGUMENT', message);
  }
  const { extensions } = context.tool;
  const absolute = path.resolve(file);
  // `require` would run a file such as .hackerrc.production, and give nothing. One that exports something is code.
  const isUnknown = !BUILT_IN_EXTENSIONS.includes(extensionOf(absolute));
  const isDataByDefault = isUnknown && isFile(absolute) && !exportsSomething(absolute);
  return yield* readFile(context, { path: absolute, extensions, isDataByDefault }, path.dirname(absolute));
}

function exportsSomething(file: string): boolean {
  try {
    return formatOfExports(file) !== undefined;
  } catch (cause) {
    throw loadError(file, cause);
  }
}
