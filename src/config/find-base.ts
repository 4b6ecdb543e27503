import path from 'node:path';
import hasOwn from 'hasown';
import type { Context } from '../base/context';
import { LiftoffError } from '../base/liftoff-error';
import { OWN_FILE } from '../base/node/require';
import { show } from '../base/show';
import { isPlainObject, isString } from '../base/values';
import { findPlace, type FoundFile } from '../discover/config-files';
import { expandHome, isFile, realPathOf } from '../discover/folders';
import { resolveModule } from '../discover/modules';
import { placesOfPackage } from '../discover/package-places';
import { filesNamed } from '../discover/search';
import { BUILT_IN_EXTENSIONS } from '../load/data-kind';

/** Finds the file that one entry of `extends` names. */
export function findBase(context: Context, entry: unknown, from: FoundFile): FoundFile {
  const folder = path.dirname(from.path);
  const fail = (
    code: 'LIFTOFF_EXTENDS_NOT_FOUND' | 'LIFTOFF_EXTENDS_INVALID',
    problem: string,
    advice: string,
  ): never => {
    throw new LiftoffError(code, `${problem}\nCorrect "extends" in ${from.path}${advice}.`, { path: from.path });
  };
  const extensions = { ...from.extensions, ...context.tool.extensions };
  const orFile = (file: string | undefined): FoundFile | undefined => (file ? { path: file, extensions } : undefined);

  if (isPlainObject(entry) || (isString(entry) && /^(?:\.|~[\\/])/.test(entry))) {
    const found =
      findPlace(context, entry, folder) ??
      (isString(entry) ? orFile(findInAnyFormat(context, path.resolve(folder, expandHome(entry)), from)) : undefined);
    const name = isString(entry)
      ? entry
      : ['path', 'name'].map((key) => hasOwn(entry, key) && entry[key]).find(Boolean);
    const where = isString(name) ? ` Looking for file: ${path.resolve(folder, expandHome(name))}` : '';
    return found ?? fail('LIFTOFF_EXTENDS_NOT_FOUND', `Unable to locate one of your extends.${where}`, '');
  }

  const problem = `Encountered error when loading config file: ${isString(entry) ? entry : show(entry)}`;
  if (!isString(entry) || !entry) {
    return fail('LIFTOFF_EXTENDS_INVALID', problem, ': it must be a path, a package name, or a list of them');
  }
  if (path.isAbsolute(entry)) {
    const file = isFile(entry) ? entry : (resolveModule(entry, folder) ?? findInAnyFormat(context, entry, from));
    return orFile(file) ?? fail('LIFTOFF_EXTENDS_NOT_FOUND', problem, ': there is no such file');
  }
  // Last comes a preset that is installed beside the tool itself, the only place where liftoff looks.
  const file = resolveModule(entry, folder) ?? resolveModule(entry, path.dirname(OWN_FILE));
  for (const each of file ? [file] : placesOfPackage(entry, folder)) context.trace.sought.add(each);
  // Under pnpm, a preset's own dependencies are visible only from its real folder.
  return (
    orFile(file && realPathOf(file)) ??
    fail('LIFTOFF_EXTENDS_NOT_FOUND', problem, ', or install that package. A file\'s path must start with "./"')
  );
}

function findInAnyFormat(context: Context, target: string, from: FoundFile): string | undefined {
  return filesNamed(context, target, ['', ...Object.keys(from.extensions), ...BUILT_IN_EXTENSIONS]).find(isFile);
}
