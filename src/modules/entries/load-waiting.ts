// The scripts that `require` cannot run. Whether one is such a script is known before any of it starts.
import { isJavaScript, isTypeScript } from '../../base/extensions';
import { newNumber } from '../../base/node/generated';
import { onDemand } from '../../base/node/on-demand';
import { nodeImport } from '../../base/node/require';
import { needsAsync } from '../../base/settled';
import { unlessStuck } from '../../base/stuck';
import { isModuleByName } from '../../discover/module-kind';
import { isInPackages } from '../../discover/packages';
import { asyncLoads, isLookedInto, type Load } from '../graph/loads';
import { finish, rowOf, type Row } from '../graph/table';
import { noteFailure } from '../imports/once';
import { CAN_ASK_NODE } from '../native/helper';
import { arrivalOf, CAN_PROBE, isNativeModule, linkInNode, pendingLinks, readinessOf, urlOf } from '../native/probe';
import { importsIn } from '../native/scan';
import { runtime } from '../runtimes/runtime';

const compiledModule = onDemand(() => import('./load-compiled'));
const resolveModule = onDemand(() => import('../resolve/request'));
const findAwaitModule = onDemand(() => import('../resolve/find-await'));

/** The loads whose packages have been linked for the sake of another load. */
const prelinked = new WeakSet<Load>();

/** A JavaScript config is spared the router and the linker, unless a load has to look into what it imports. */
function mayBeOurs(row: Row): boolean {
  if (!runtime.runsCompiledCode) return false;
  return isTypeScript(row.file) || (isLookedInto(row) && !standsAlone(row));
}

function standsAlone({ file, rules, isStaleInNode }: Row): boolean {
  const isPlain = rules === 'node' && !isStaleInNode && isJavaScript(file);
  return isPlain && importsIn(file).length === 0;
}

/** Has Node link the ES modules of its own that a script needs. Gives nothing if there is nothing to wait for. */
export function linkFor(row: Row): Promise<unknown> | undefined {
  const links: Promise<unknown>[] = packagesOfOtherLoads(row).map((each) => linkInNode(each));
  const own = mayBeOurs(row)
    ? compiledModule().linkNodesModules(row, 'import')
    : isNativeModule(row, 'require') && linkInNode(row);
  if (own) links.push(own);
  return links.length > 0 ? Promise.all(links) : linksUnderWay();
}

/** The ES module packages that another config may be importing through Node, where we would not hear of the link. */
function packagesOfOtherLoads(row: Row): Row[] {
  const others = [...asyncLoads].filter((load) => load.file !== row.file && !prelinked.has(load));
  const targets = others.flatMap((load) => {
    const { file } = load;
    prelinked.add(load);
    const names = (isJavaScript(file) ? importsIn(file) : []).flatMap(({ specifier, isStatic }) =>
      isStatic ? [] : (specifier ?? []),
    );
    return names.flatMap((name) => resolveModule().resolveFor(rowOf(file), name, 'import').file ?? []);
  });
  return targets
    .filter(isInPackages)
    .map((file) => rowOf(file))
    .filter((each) => isNativeModule(each, 'import'));
}

/** A script may require a package that Node is linking for another load, and `require` cannot wait for that. */
export function linksUnderWay(): Promise<unknown> | undefined {
  return pendingLinks.size > 0 ? Promise.all(pendingLinks) : undefined;
}

export function mustImport(row: Row): boolean {
  if (mayBeOurs(row) && compiledModule().isCompiled(row)) return compiledModule().waitsInLinker(row);
  if (!isNativeModule(row, 'require')) return false;
  if (!runtime.runsCompiledCode || readinessOf(row) === 'waits') return true;
  // Where Node cannot be asked, only a file that a require hook such as Babel's may be meant for is still required.
  return (
    CAN_ASK_NODE && !CAN_PROBE && (isModuleByName(row.file) || Boolean(findAwaitModule().fileThatAwaits(row.file)))
  );
}

export function importScript(row: Row): Promise<unknown> {
  const isCompiled = mayBeOurs(row) && compiledModule().isCompiled(row);
  return unlessStuck(isCompiled ? compiledModule().importLinked(row) : importNatively(row), row.file, row.file);
}

/** Bun and Deno keep an ES module for ever and have no linker of ours, so only a new URL runs it again. */
const newUrls = new WeakMap<Row, string>();

async function importNatively(row: Row): Promise<unknown> {
  if (row.isStaleInNode && !newUrls.has(row)) newUrls.set(row, `${urlOf(row)}?reload=${newNumber()}`);
  let namespace: unknown;
  try {
    if (CAN_PROBE) await nodeImport(arrivalOf(urlOf(row), undefined, (all) => (namespace = all)));
    else namespace = await nodeImport(newUrls.get(row) ?? urlOf(row));
  } catch (error) {
    throw noteFailure(row, error);
  }
  finish(row);
  return namespace;
}

export function assertCanRequire(row: Row): void {
  if (!row.isStaleInNode || isTypeScript(row.file) || !isNativeModule(row, 'require')) return;
  throw needsAsync(`${row.file} is an ES module, and running it again takes import()`, row.file);
}

/** Says which file made `require` refuse a script. A like error from the script's own `require` is left as it is. */
export function explainRefusal(row: Row, error: unknown): unknown {
  const { file } = row;
  const isLinked = row.runner === 'linker';
  const waiting = isLinked ? compiledModule().firstThatWaits(row) : row;
  const isRefused = isLinked || (isNativeModule(row, 'require') && readinessOf(row) !== 'ready');
  if (!waiting || !isRefused) return error;
  const isOurs = waiting.runner === 'linker';
  const awaiting = isOurs || !runtime.runsCompiledCode ? waiting.file : findAwaitModule().fileThatAwaits(waiting.file);
  if (awaiting === file) return needsAsync(`${file} uses top-level await`, file, error);
  if (awaiting) return needsAsync(`${file} imports ${awaiting}, and that uses top-level await`, file, error);
  return needsAsync(`${waiting.file} is an ES module that only import() can load here`, file, error);
}
