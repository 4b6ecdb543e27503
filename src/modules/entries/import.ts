// The door for Node's `import()`, which gets a facade for each file that we run.
import { fileURLToPath } from 'node:url';
import { nodeRequire } from '../../base/node/require';
import { unlessStuck } from '../../base/stuck';
import { exportsOf, foreignStarsOf, namespaceOf } from '../linker/bindings';
import { copiers } from '../linker/copies';
import { evaluateAsync, evaluateSync, unfinishedIn } from '../linker/evaluate';
import { requireFor } from '../linker/foreign';
import { graphOf, type Dependency, type EsModule } from '../linker/graph';
import { link, finishLinking } from '../linker/link';
import { loads, type Load } from '../graph/table';
import { readinessOf, urlOf } from '../native/probe';
import { reach } from '../imports/record';
import { outlookOf, route } from '../route/route';
import { facadeSource, reExporting } from '../hooks/facade';
import type { Request } from '../hooks/import-rules';

/** Added to a URL, it makes Node ask again for the same file. */
const LATER = '#liftoff-ts-later';
const MAX_URL_LENGTH = 2000;

function rowFor({ url, parentUrl }: Request): Load {
  const importer = parentUrl?.startsWith('file:') ? loads.rowOf(fileURLToPath(parentUrl)) : undefined;
  const { search, hash } = new URL(url.replaceAll(LATER, ''));
  return reach(fileURLToPath(url), importer, search + hash);
}

/** Gives nothing for a file that is left to Node. */
export function sourceForImport(request: Request): string | undefined {
  const load = rowFor(request);
  const { runner, compiled } = route(load, { way: 'import' });
  if (runner === 'node') {
    load.runner = runner;
    return undefined;
  }
  if (runner === 'linker') return facadeOf(load, link(load, compiled));
  // CommonJS has to run now, to tell its names. If Node is still linking a package for it, Node's next turn will do.
  const later = JSON.stringify(request.url + LATER);
  const isEarly = [...outlookOf(load).native].some((each) => readinessOf(...each) === 'unlinked');
  if (isEarly && later.length < MAX_URL_LENGTH) return `export * from ${later}; export { default } from ${later};`;
  return reExporting(requireFor(load, { requireNatively: nodeRequire }), copiers);
}

/** The same where the hook can wait, as it must if another `import()` is linking a package that the file requires. */
export async function sourceForImportAsync(request: Request): Promise<string | undefined> {
  const load = rowFor(request);
  if (route(load, { way: 'import', isLookingAhead: true }).runner !== 'node') await finishLinking(load);
  return sourceForImport(request);
}

function facadeOf(load: Load, module: EsModule): string {
  for (const each of graphOf(module)) each.hasFacade = true;
  // Node wants the names before anything runs, and only running tells those behind `export * from 'a-package'`.
  if (foreignStarsOf(module).some(({ loaded }) => !loaded) && unfinishedIn(module).every(isReady)) evaluateSync(module);
  const stars = foreignStarsOf(module).flatMap((each) => (each.loaded ? [] : urlOf(each)));
  // A facade that awaits cannot be reached through `require`, so it awaits only where it might have to.
  const { hasTopLevelAwait, native } = outlookOf(load);
  const isAsync =
    module.state !== 'done' && (hasTopLevelAwait || [...native.keys()].some(({ readiness }) => readiness !== 'ready'));
  const result = (): { exports: Record<string, unknown> } => ({ exports: namespaceOf(module) });
  const run = (): ReturnType<typeof result> | Promise<ReturnType<typeof result>> => {
    if (!isAsync) evaluateSync(module);
    if (!isAsync) return result();
    const running = finishLinking(load).then(() => evaluateAsync(module));
    return (loads.configs.has(load.file) ? unlessStuck(running, load.file, load.file) : running).then(result);
  };
  return facadeSource({ names: [...exportsOf(module).getters.keys()], stars, isAsync, run, copiers });
}

function isReady(each: Dependency): boolean {
  if (each.isOurs) return !each.compiled.hasTopLevelAwait;
  return !each.isNative || readinessOf(loads.rowOf(each.file, each.suffix), each.attributes) === 'ready';
}
