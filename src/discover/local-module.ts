import path from 'node:path';
import type { Context } from '../base/context';
import { onDemand } from '../base/node/on-demand';
import { nearestPackageFolder, readManifest, type OnBadManifest } from './manifest';
import { findPackage, isPathRequest, plainEntry, type InstalledPackage } from './packages';

const resolverModule = onDemand(() => import('./modules'));

export interface LocalModule extends InstalledPackage {
  /** Missing from a package that has nothing but a bin. */
  entry: string | undefined;
  isOwnRepository?: true;
}

/** Finds the project's own install of the tool, so that a global bin can defer to it. */
export function findLocalModule(
  context: Context,
  configBase: string | undefined,
  cwd: string,
): LocalModule | undefined {
  const warn: OnBadManifest = (warning) => context.report('warning', warning);
  const name = context.tool.moduleName;
  const nearest = installedFrom(configBase ?? cwd, name, warn);
  if (nearest?.entry || !configBase) return nearest;
  return (
    ownRepository(context, configBase, warn) ??
    (cwd === configBase ? undefined : installedFrom(cwd, name, warn)) ??
    nearest
  );
}

function installedFrom(from: string, name: string, warn: OnBadManifest): LocalModule | undefined {
  if (isPathRequest(name)) return resolverModule().packageAt(name, from, warn);
  const installed = findPackage(name, from, warn);
  if (!installed) return undefined;
  const entry = plainEntry(installed, name) ?? resolverModule().resolveInPackage(installed, name, from);
  return { ...installed, entry };
}

function ownRepository({ tool }: Context, configBase: string, warn: OnBadManifest): LocalModule | undefined {
  const folder = nearestPackageFolder(configBase, tool.stopAt);
  if (!folder) return undefined;
  const manifest = readManifest(folder, warn);
  if (manifest.name !== tool.moduleName) return undefined;
  const entry =
    resolverModule().exportedFile({ folder, manifest }, '.') ?? path.join(folder, String(manifest.main || 'index.js'));
  return { entry, folder, manifest, isOwnRepository: true };
}
