import path from 'node:path';
import { createContext, type Host } from '../base/context';
import { onDemand } from '../base/node/on-demand';
import { isInside } from '../base/node/platform';
import { shortName } from '../base/short-name';
import type { PrepareOptions, Tool } from '../base/types/options';
import { isPlainObject, isString } from '../base/values';
import { foldersUp, isFile, isSameFile, startingFolder } from '../discover/folders';
import type { InstalledPackage } from '../discover/packages';
import { locateProject } from '../discover/project';
import { isTrusted } from '../discover/trust';
import { wasRespawned } from '../respawn/marker';

const childModule = onDemand(() => import('../respawn/child'));

const MARKER = 'LIFTOFF_HANDED_OVER_BY';

/** Starts the bin of the project's own install, unless that is what is running. Returns whether it did. */
export function handOver(host: Host, options: PrepareOptions): boolean {
  const { tool } = host;
  const parent = Number(process.env[MARKER]);
  delete process.env[MARKER];
  if (parent === process.ppid || parent === process.pid || wasRespawned()) return false;

  // Whichever bin goes on to run will search again, and report what it finds.
  const { local } = locateProject(createContext({ tool, report: () => undefined }), options);
  const bin = local && binOf(local, tool);
  if (!local || !bin || isSameFile(bin, process.argv[1] ?? '')) return false;
  const start = startingFolder(options);
  const shared = [...foldersUp(start)].find((folder) => isInside(bin, folder));
  if (shared && shared !== start && !isTrusted(host, shared, bin)) return false;

  childModule().continueIn({
    args: [bin, ...process.argv.slice(2)],
    marker: [MARKER, String(process.pid)],
    mode: tool.respawn,
  });
  return true;
}

function binOf({ folder, manifest: { bin } }: InstalledPackage, tool: Tool): string | undefined {
  const bins = isPlainObject(bin) ? Object.values(bin) : [bin];
  const file = (isPlainObject(bin) && bin[shortName(tool)]) || (bins.length === 1 && bins[0]);
  return isString(file) && isFile(path.resolve(folder, file)) ? path.resolve(folder, file) : undefined;
}
