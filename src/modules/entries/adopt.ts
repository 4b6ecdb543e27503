// A launcher adopts the project of a TypeScript config: from then on the tool can load any TypeScript in it.
import type { Host } from '../../base/context';
import { runSync } from '../../base/steps';
import { isFile, statOf } from '../../discover/folders';
import { asNodeNamesIt } from '../../discover/module-kind';
import { adopt, mainConfigs } from '../graph/ownership';
import { rowOf, share } from '../graph/table';
import { importIndexFor } from '../hooks/import-hooks';
import { indexesIn } from '../resolve/candidates';
import { hookImports, hookTypeScript } from './install';
import { loadScript } from './load';

/** `loaderName` is the loader module that was just registered, if one was. */
export function adoptProject(host: Host, config: string, loaderName: string | undefined): void {
  hookTypeScript(loaderName);
  const file = asNodeNamesIt(indexOf(config) ?? config);
  adopt(file, host);
  // The tool may run the file itself. This load runs nothing, but it makes that a new try of whatever has failed.
  if (isFile(file)) runSync(loadScript(file, { host, reruns: 'failed' }));
}

/** Makes Node's `import()` load a main config. It is a step of its own, since older releases need a thread for it. */
export function adoptMainConfig(config: string): void {
  hookImports();
  const index = indexOf(config);
  const file = asNodeNamesIt(index ?? config);
  mainConfigs.add(file);
  share(rowOf(file));
  if (index) importIndexFor(config, file);
}

function indexOf(config: string): string | undefined {
  return statOf(config)?.isDirectory() ? indexesIn(config).find(isFile) : undefined;
}
