// The entry for Node's `import()`, which gets a facade for each file that we run.
import { fileURLToPath } from 'node:url';
import { isJavaScript } from '../../base/extensions';
import { unlessStuck } from '../../base/stuck';
import { configs, isInMainProject } from '../graph/ownership';
import { giveRules, rowOf, setRunner, type Row } from '../graph/table';
import { facadeSource, reExporting } from '../hooks/facade';
import type { HookedImport } from '../hooks/import-rules';
import { lastCompiled } from '../imports/compiled';
import { isOurQuestion, recordHeard } from '../imports/record';
import { exportsOf, foreignStarsOf, namespaceOf } from '../linker/bindings';
import { keepLive } from '../linker/copies';
import { evaluateAsync, evaluateSync, unfinishedIn } from '../linker/evaluate';
import { requireFor } from '../linker/foreign';
import type { Dependency, EsModule } from '../linker/graph';
import { link } from '../linker/link';
import { linkNodesModules } from '../linker/nodes-modules';
import { answersFor, readinessOf, urlOf } from '../native/probe';
import { decide } from '../route/decide';
import { discover } from '../route/discover';
import { isLeftToNode } from '../route/left-to-node';
import { staticGraphOf } from '../route/waiting';

/** Added to a URL, it makes Node ask again for the same file. */
const LATER = '#liftoff-ts-later';
const MAX_URL_LENGTH = 2000;

function rowFor({ url, specifier, parentUrl }: HookedImport): Row {
  const file = fileURLToPath(url);
  const parent = parentUrl?.startsWith('file:') ? fileURLToPath(parentUrl) : undefined;
  const { search, hash } = new URL(url.replaceAll(LATER, ''));
  const isHeard = parent !== undefined && parent !== file && !isOurQuestion(parent);
  const row = isHeard
    ? recordHeard(rowOf(parent), { specifier, way: 'import' }, file, search + hash)
    : rowOf(file, search + hash);
  if (isJavaScript(file) && isInMainProject(file)) giveRules(row, 'typescript');
  return row;
}

/** The source of a file's facade, or nothing if the file is left to Node. */
export function sourceForImport(request: HookedImport): string | undefined {
  const row = rowFor(request);
  const route = decide(row, 'import');
  if (route.runner === 'node') return void setRunner(row, 'node', route.why);
  if (route.runner === 'linker') return facadeOf(link(row, route));
  // CommonJS has to run now, to tell its names. If Node is still linking a package for it, Node's next turn will do.
  const later = JSON.stringify(request.url + LATER);
  const isEarly = [...staticGraphOf(row)].some(
    ({ row: each, byNode }) => byNode?.isModule && readinessOf(each, byNode.attributes) === 'unlinked',
  );
  if (isEarly && later.length < MAX_URL_LENGTH) return `export * from ${later}; export { default } from ${later};`;
  return reExporting(requireFor(row), (copy) => keepLive(row, copy));
}

/** `sourceForImport` for a hook that can wait, as it must if another `import()` is linking a package that the file requires. */
export async function sourceForImportAsync(request: HookedImport): Promise<string | undefined> {
  const row = rowFor(request);
  discover(row, 'import');
  if (!isLeftToNode(row, 'import')) await linkNodesModules(row, 'import');
  return sourceForImport(request);
}

function facadeOf(module: EsModule): string {
  const { row } = module;
  // Node wants the names before anything runs, and only running tells those behind `export * from 'a-package'`.
  if (foreignStarsOf(module).some(({ loaded }) => !loaded) && unfinishedIn(module).every(isReady)) evaluateSync(module);
  const stars = foreignStarsOf(module).flatMap((each) => (each.loaded ? [] : urlOf(each.row)));
  // A facade that awaits cannot be reached through `require`, so it awaits only where it might have to.
  const isAsync = module.state !== 'done' && mayHaveToWait(row);
  const result = (): { exports: Record<string, unknown> } => ({ exports: namespaceOf(module) });
  const runSync = (): ReturnType<typeof result> => {
    evaluateSync(module);
    return result();
  };
  const runAsync = async (): Promise<ReturnType<typeof result>> => {
    await linkNodesModules(row, 'import');
    const running = evaluateAsync(module);
    await (configs.has(row.file) ? unlessStuck(running, row.file, row.file) : running);
    return result();
  };
  const names = [...exportsOf(module).getters.keys()];
  return facadeSource({
    names,
    stars,
    isAsync,
    run: isAsync ? runAsync : runSync,
    keepLive: (copy) => keepLive(row, copy),
  });
}

/** Node is not asked here, since it is in the middle of linking. */
function mayHaveToWait(root: Row): boolean {
  return [...staticGraphOf(root)].some(({ row, byNode }) =>
    byNode ? byNode.isModule && answersFor(row).readiness !== 'ready' : lastCompiled.get(row)?.hasTopLevelAwait,
  );
}

function isReady(each: Dependency): boolean {
  if (each.isOurs) return !each.compiled.hasTopLevelAwait;
  return !each.isNative || readinessOf(each.row, each.attributes) === 'ready';
}
