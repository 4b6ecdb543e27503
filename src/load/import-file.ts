// What `importFile` and `importFileSync` do.
import { absolutePath } from '../base/absolute-path';
import { extensionOf } from '../base/extensions';
import { runAsync, runSync, type Steps } from '../base/steps';
import type { ImportedFile, ImportFileOptions } from '../base/types/import-file';
import { DATA_EXTENSIONS } from '../data/formats/table';
import { exportsOf } from '../modules/entries/load';
import { hasStarted, type Row } from '../modules/graph/table';
import { namespaceOf } from '../modules/linker/bindings';
import { asImported } from '../modules/linker/foreign';
import { linkedModuleOf } from '../modules/linker/graph';
import { loadError } from './errors/load-error';
import { loadAsGuest } from './guest';
import { dependenciesOf } from './script';

/** Each version of a file has one, even if it exports only a number. */
const namespaces = new WeakMap<Row, ImportedFile['namespace']>();

export function importFile(path: unknown, options?: ImportFileOptions): Promise<ImportedFile> {
  return runAsync(importSteps(path, options));
}

export function importFileSync(path: unknown, options?: ImportFileOptions): ImportedFile {
  return runSync(importSteps(path, options));
}

function* importSteps(path: unknown, options?: ImportFileOptions): Steps<ImportedFile> {
  const file = absolutePath(path, 'import');
  // `require` would run YAML or TOML as JavaScript, and might well succeed.
  if (extensionOf(file) !== '.json' && DATA_EXTENSIONS.includes(extensionOf(file)))
    throw loadError(file, new Error("It is a data file, which cannot be imported. Read it with an instance's load()."));
  const runsAgain = (row: Row): boolean => Boolean(options?.reload) && hasStarted(row);
  const asyncAdvice = 'importFileSync() cannot wait for. The tool must use importFile().';
  return yield* loadAsGuest(
    file,
    { rules: 'forgiving', followsComputedImports: true, runsAgain, asyncAdvice },
    function* (row, load) {
      return {
        namespace: namespaceOfRow(row, yield* exportsOf(row, load)),
        get dependencies() {
          return dependenciesOf(row);
        },
      };
    },
  );
}

function namespaceOfRow(row: Row, exported: unknown): ImportedFile['namespace'] {
  const module = linkedModuleOf(row);
  const namespace = namespaces.get(row) ?? (module ? namespaceOf(module) : asImported(row, exported).namespace);
  namespaces.set(row, namespace);
  return namespace;
}
