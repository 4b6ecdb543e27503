// Enters in the table what each file asks for, and whose file that makes it.
import Module from 'node:module';
import path from 'node:path';
import { onDemand } from '../../base/node/on-demand';
import { IS_SANDBOXED, isOwnFile, STAND_IN } from '../../base/node/require';
import { IS_NODE } from '../../base/node/runtime';
import { isInPackages } from '../../discover/packages';
import { loads, moduleCache, type Load, type Way } from '../graph/table';

const reloadModule = onDemand(() => import('../refresh/refresh'));
const resolvingModule = onDemand(() => import('../resolve/require'));

/** The row of a file that `importer` asks for. With no importer, the tool asks. */
export function reach(file: string, importer: Load | undefined, suffix = ''): Load {
  const config = importer?.config;
  const known = loads.rowOf(file, suffix);
  const load = config?.freshFrom === undefined ? known : reloadModule().refresh(known, config.freshFrom);
  if (config && load.config?.file !== file) load.config = config;
  load.importer = importer?.file ?? load.importer;
  load.isShared ||= !config || config.isMain === true;
  load.isUnderTypeScript ||= importer?.isUnderTypeScript || loads.running.at(-1)?.isUnderTypeScript;
  return load;
}

/** The same, for what a specifier has led to. */
export function noteRequest(importer: Load, specifier: string, way: Way, file: string, suffix = ''): Load {
  const target = reach(file, importer, suffix);
  importer.requests.set(specifier, { way, target });
  return target;
}

type Parent = NodeJS.Module | null | undefined;
type ResolveFilename = (request: string, parent: Parent, isMain?: boolean, options?: { paths?: unknown }) => string;

function isOurQuestion(asker: string): boolean {
  return isOwnFile(asker) || asker.endsWith(STAND_IN);
}

let isFollowing = false;

/** Hears of each `require` from now on, and gives our rules to the files that have them. */
export function followRequire(): void {
  if (isFollowing || !IS_NODE || IS_SANDBOXED) return;
  isFollowing = true;
  const target = Module as unknown as { _resolveFilename: ResolveFilename };
  const next = target._resolveFilename.bind(Module);
  target._resolveFilename = (request, parent, ...rest) => {
    const askNode = (specifier: string): string => next(specifier, parent, ...rest);
    if (!parent?.filename || isOurQuestion(parent.filename) || Module.isBuiltin(request)) return askNode(request);
    const importer = loads.rowOf(parent.filename);
    // A compiled file asks for what we have found for it by that file's real path.
    if ('runtime' in parent && loads.rows.get(request)?.importer === importer.file) return request;
    importer.requests.set(request, { way: 'require' });
    const hasRules = loads.configs.size > 0 || importer.config?.freshFrom !== undefined;
    const file = hasRules ? resolvingModule().resolveRequest(request, parent, askNode, rest[1]) : askNode(request);
    if (!path.isAbsolute(file)) return file;
    // A package such as require-dir, or a `createRequire` of a folder, loads the project's files for whatever is running.
    const isAgent = isInPackages(importer.file) ? !isInPackages(file) : !importer.config && !moduleCache[importer.file];
    const running = isAgent ? loads.running.at(-1) : undefined;
    if (running) noteRequest(running, file, 'require', file);
    importer.requests.set(request, { way: 'require', target: running ? loads.rowOf(file) : reach(file, importer) });
    return file;
  };
}
