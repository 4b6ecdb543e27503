// What differs between the releases of Node that we support. Each fact names the pull request that made it so.
import Module from 'node:module';
import { codeOf } from '../values';

const RUNNING = process.versions.node.split('.').map(Number);

/** Whether this Node has a change, given the first release of each line that has it, oldest first. */
function isFrom(...releases: [major: number, minor: number, patch?: number][]): boolean {
  const [major = 0, minor = 0, patch = 0] = RUNNING;
  const first = releases.find((release) => release[0] === major);
  if (!first) return releases.every((release) => release[0] < major);
  return minor === first[1] ? patch >= (first[2] ?? 0) : minor > first[1];
}

/**
 * `module.registerHooks` came in 22.15 and 23.5 (nodejs/node#55698). Before it, the imports of a required ES module
 * pass no hooks.
 */
export const HAS_SYNC_HOOKS = 'registerHooks' in Module;

/** For where `NEEDS_HOOKS_THREAD` is false. The types of Node 20 lack it. */
export function registerHooks(hooks: object): void {
  (Module as unknown as { registerHooks(hooks: object): void }).registerHooks(hooks);
}

/**
 * Until nodejs/node#59929, which Node 23 never got, any hook given to `registerHooks` cost all imported CommonJS its
 * `require.cache`. The test is "beside a %s, imported CommonJS keeps require.cache".
 */
export const NEEDS_HOOKS_THREAD = !HAS_SYNC_HOOKS || !isFrom([22, 22, 3], [24, 11, 1], [25, 1]);

/**
 * Since nodejs/node#55698 `require` passes hooks, and where ours are in a thread it blocks on that thread. The test is
 * "import() of a config that pauses before it requires an ES module does not hang".
 */
export const REQUIRE_WAITS_FOR_THREAD = HAS_SYNC_HOOKS && NEEDS_HOOKS_THREAD;

/**
 * Only Yarn's hooks find its packages, and until nodejs/node#55698 a required ES module does not pass them. The test
 * is "Plug'n'Play", in package-managers.habitat.ts.
 */
export const LACKS_YARNS_HOOKS = process.versions.pnp !== undefined && !HAS_SYNC_HOOKS;

/** `require` of an ES module is on from 20.19 and 22.12 (nodejs/node#55085), unless a flag turns it off. */
export const HAS_REQUIRE_MODULE = process.features.require_module;

/**
 * Until nodejs/node#58067, which Node 23 never got, an ES module that is linked and has not run cannot be required. To
 * see it, require a module whose first import throws, and then its second import. The test is every-node.test.ts.
 */
export const CAN_ABORT_REQUIRE = isFrom([20, 19, 5], [22, 17], [24, 1]);

/** Until nodejs/node#55590 Node had a handler of its own for `.mjs`, which shows no hook the file's text. */
export function isNodesMjsHandler(handler: { name: string }): boolean {
  return handler.name === 'loadESMFromCJS';
}

/** nodejs/node#53848 added the name "module.exports" to the namespace of CommonJS. */
export const NAMES_MODULE_EXPORTS = isFrom([23, 0]);

/** Node runs simple TypeScript from 22.18 and 23.6 (nodejs/node#56350), and earlier by a flag. */
export function stripsTypes(): boolean {
  return Boolean((process.features as { typescript?: unknown }).typescript);
}

let hasLoadedStripper = false;
let modulesSeen = 0;

/**
 * Node loads its stripper, amaro, at the first use. From its compile cache, which nodejs/node#54501 lets us ask about,
 * it can run TypeScript without that.
 */
export function mayHaveStrippedTypes(): boolean {
  const { moduleLoadList = [] } = process as { moduleLoadList?: string[] };
  const { getCompileCacheDir } = Module as { getCompileCacheDir?: () => string | undefined };
  // The list only grows, and this is asked several times for each file.
  hasLoadedStripper ||= moduleLoadList.slice(modulesSeen).some((name) => name.includes('amaro'));
  modulesSeen = moduleLoadList.length;
  return stripsTypes() && (hasLoadedStripper || getCompileCacheDir?.() !== undefined);
}

/** Node has one switch for the whole process. From 22.14 and 23.7 (nodejs/node#56639) it can leave packages out. */
export function enableSourceMaps(): void {
  const { setSourceMapsSupport } = Module as { setSourceMapsSupport?: (isOn: boolean) => void };
  if (setSourceMapsSupport) setSourceMapsSupport(true);
  else process.setSourceMapsEnabled(true);
}

/** Of an ES module that has failed before, `require` may say only that it is in the wrong state (nodejs/node#62462). */
export function isWrongState(error: unknown): boolean {
  return ['ERR_INTERNAL_ASSERTION', 'ERR_REQUIRE_ESM_RACE_CONDITION'].includes(String(codeOf(error)));
}
