import Module from 'node:module';
import path from 'node:path';
import { enableSourceMaps } from '../../base/node/releases';
import { compileInto, IS_SANDBOXED, nodeModulePaths } from '../../base/node/require';
import type { Load } from '../graph/table';
import type { Compiled, Runtime } from '../../typescript/types';
import type { Importer } from './graph';
import { sandboxedHost } from '../runtimes/sandbox';

/** Runs compiled code in its CommonJS module. */
export function runIn({ host, file }: Importer, compiled: Compiled, runtime: Runtime): void {
  Object.defineProperty(host, 'runtime', { value: runtime, configurable: true });
  if (!process.sourceMapsEnabled && !IS_SANDBOXED) enableSourceMaps();
  compileInto(host, compiled.code, file, 'commonjs');
}

/** Without a `host`, it gets one of its own, which stays out of `require.cache`. */
export function importerFor({ file, suffix }: Load, host: NodeJS.Module = hostFor(file)): Importer {
  return { file, suffix, host, requireNatively: host.require.bind(host) };
}

export function hostFor(file: string): NodeJS.Module {
  if (IS_SANDBOXED) return sandboxedHost(file);
  return Object.assign(new Module(file), { filename: file, paths: nodeModulePaths(path.dirname(file)) });
}
