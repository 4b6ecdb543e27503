// Hears of each `require` in the process, and gives our rules to the files that have them.
import Module from 'node:module';
import path from 'node:path';
import { isTypeScript } from '../../base/extensions';
import { onDemand } from '../../base/node/on-demand';
import { isInPackages } from '../../discover/packages';
import { currentLoad, isLoadingFresh } from '../graph/loads';
import { isAnyAdopted } from '../graph/ownership';
import { addImport, importOf, isRunByUs, isUnderTypeScript, rowOf, type Row } from '../graph/table';
import { runtime } from '../runtimes/runtime';
import { noteOutcome } from './once';
import { isOurQuestion, recordHeard } from './record';

const resolveModule = onDemand(() => import('../resolve/require'));

type Parent = NodeJS.Module | null | undefined;

const internals = Module as unknown as {
  _load: (request: string, parent: Parent, ...rest: unknown[]) => unknown;
  _resolveFilename: (request: string, parent: Parent, isMain?: boolean, options?: { paths?: unknown }) => string;
};

/** The row of each CommonJS module that we run a file in. It may be an older version, or an instance with a query. */
export const rowsOfModules = new WeakMap<object, Row>();

let isFollowing = false;
/** A request whose file is known, and must not be resolved again. */
let chosen: { request: string; file: string } | undefined;
/** By folder and request, the file that Node has been told. It resolves no such request a second time. */
const toldToNode = new Map<string, string>();

export function followRequire(): void {
  if (isFollowing || !runtime.isHookable) return;
  isFollowing = true;
  const { _load: load, _resolveFilename: resolveFilename } = internals;

  internals._resolveFilename = (request, parent, ...rest) => {
    const askNode = (specifier: string): string => resolveFilename.call(Module, specifier, parent, ...rest);
    const known = request === chosen?.request ? chosen.file : undefined;
    chosen = undefined;
    if (known) return known;
    const importer = importerOf(request, parent);
    return importer ? resolve(request, importer, askNode, Boolean(rest[1]?.paths)) : askNode(request);
  };

  // Node resolves nothing for a request that it has answered before in the same folder, so it is resolved here first.
  internals._load = (request, parent, ...rest) => {
    const target = request === chosen?.request ? undefined : targetOf(request, parent);
    if (!target) return load.call(Module, request, parent, ...rest);
    const run = (): unknown =>
      requireExactly(
        target.file,
        (name) => load.call(Module, name, parent, ...rest),
        nameToLoad(request, parent, target),
      );
    return currentLoad() ? noteOutcome(target, run) : run();
  };
}

/** Requires a file that is in the graph already. It is not resolved again, nor taken for its TypeScript source. */
export function requireExactly(file: string, requireIt: (request: string) => unknown, request = file): unknown {
  chosen = { request, file };
  try {
    return requireIt(request);
  } finally {
    chosen = undefined;
  }
}

/** A hook below ours, such as a mock, must get the request as it was written, unless Node would then give an old file. */
function nameToLoad(request: string, parent: Parent, { file }: Row): string {
  const key = keyOf(request, parent);
  // A file that runs again may have asked before we were listening.
  if (!toldToNode.has(key) && !importerOf(request, parent)?.isStaleInNode) toldToNode.set(key, file);
  return toldToNode.get(key) === file ? request : file;
}

function keyOf(request: string, parent: Parent): string {
  return `${parent?.path}\n${request}`;
}

function importerOf(request: string, parent: Parent): Row | undefined {
  if (!parent?.filename || isOurQuestion(parent.filename) || Module.isBuiltin(request)) return undefined;
  return rowsOfModules.get(parent) ?? rowOf(parent.filename);
}

/** With `hasPaths`, the caller has told `require.resolve` where to look. */
function resolve(specifier: string, importer: Row, askNode: (specifier: string) => string, hasPaths: boolean): string {
  const edge = { specifier, way: 'require' } as const;
  const known = importOf(importer, specifier, 'require')?.target?.file;
  let file: string;
  if (!hasPaths && importer.rules) addImport(importer, edge);
  if (hasPaths) file = askNode(specifier);
  // Looking ahead has found most sources already. Node's answer may still change, as when a config adds a hook.
  else if (known && isRunByUs(importer) && isTypeScript(known)) file = known;
  else if (hasOwnRules(importer))
    file = resolveModule().resolveRequire(specifier, importer, askNode, isFreshFor(importer));
  else file = askNode(specifier);
  if (path.isAbsolute(file)) recordHeard(importer, hasPaths ? { ...edge, specifier: file } : edge, file);
  return file;
}

function hasOwnRules(importer: Row): boolean {
  return isUnderTypeScript(importer) || isAnyAdopted() || isLoadingFresh();
}

function isFreshFor({ rules, file }: Row): boolean {
  return rules !== undefined && !isInPackages(file) && isLoadingFresh();
}

/** The config's file that a request leads to. Anything else is left to Node, and to other hooks, under its own name. */
function targetOf(request: string, parent: Parent): Row | undefined {
  const importer = importerOf(request, parent);
  if (!importer || (isInPackages(importer.file) && !path.isAbsolute(request))) return undefined;
  let file: string;
  try {
    file = internals._resolveFilename(request, parent, false);
  } catch (error) {
    if (toldToNode.has(keyOf(request, parent))) throw error;
    // Node asks again and reports it, unless another hook serves that name, as an editor does its own API.
    return undefined;
  }
  const isOurs = path.isAbsolute(file) && (!isInPackages(file) || isTypeScript(file));
  const hasMoved = (toldToNode.get(keyOf(request, parent)) ?? file) !== file;
  return hasMoved || (isOurs && rowOf(file).rules) ? rowOf(file) : undefined;
}
