import { foldersUp } from './folders';
import { readManifest } from './manifest';

/** Whether a package is listed by the project, or by the workspace that it is part of. */
export function isDependedOn(name: string, from: string): boolean {
  return [...foldersUp(from)].some((folder) => {
    const manifest = readManifest(folder, () => undefined);
    const { dependencies, devDependencies, optionalDependencies, peerDependencies } = manifest;
    return [dependencies, devDependencies, optionalDependencies, peerDependencies].some((list) => name in Object(list));
  });
}
