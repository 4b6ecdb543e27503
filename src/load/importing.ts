// The configs that `require` cannot run.
import { isOursToLoad } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import { needsImport, nodeImport, nodeRequire } from '../base/node/require';
import { needsAsync } from '../base/settled';
import { fork, type Steps } from '../base/steps';
import { unlessStuck } from '../base/stuck';
import { isModule } from '../discover/module-kind';

const typescriptModule = onDemand<typeof import('./doors/register')>(() => require('./doors/register'));

/** Whether `import()` should be tried on a file that `require` refused with this error. */
export function shouldImport(file: string, error: unknown): boolean {
  if (!needsImport(error)) return false;
  const real = nodeRequire.resolve(file);
  return isOursToLoad(real) ? typescriptModule().isEsModule(real) : isModule(real);
}

export async function importFile(file: string, query = ''): Promise<unknown> {
  const real = nodeRequire.resolve(file);
  const url = process.getBuiltinModule('node:url').pathToFileURL(real).href + query;
  return unlessStuck(isOursToLoad(real) ? typescriptModule().importTypeScript(real) : nodeImport(url), file, file);
}

export function isJavaScriptModule(file: string): boolean {
  return /\.m?js$/.test(file) && isModule(file);
}

/** Imports a file if the caller can wait. `cause` is the refusal of `require`, if that was tried. */
export function importOrRefuse(file: string, real: string, isAgain: boolean, cause?: unknown): Steps<unknown> {
  const reason = cause
    ? `${file} uses top-level await`
    : `${file} is an ES module, and running it again takes import()`;
  // Node keeps an ES module for ever, so only a new URL runs it again.
  const query = isAgain ? `?reload=${process.hrtime.bigint()}` : '';
  return fork(
    () => {
      throw needsAsync(reason, file, cause);
    },
    () => importFile(real, query),
  );
}
