import Module from 'node:module';
import path from 'node:path';
import { enableSourceMaps } from '../../base/node/releases';
import { compileInto, IS_SANDBOXED, nodeModulePaths } from '../../base/node/require';
import { ownership } from '../ownership';
import type { Compiled, Runtime } from '../types';
import type { Importer } from './graph';
import { sandboxedHost } from './sandbox';

/** Runs compiled code in its CommonJS module. */
export function runIn({ host, file }: Importer, compiled: Compiled, runtime: Runtime): void {
  ownership.claim(file);
  Object.defineProperty(host, 'runtime', { value: runtime, configurable: true });
  if (!process.sourceMapsEnabled && !IS_SANDBOXED) enableSourceMaps();
  compileInto(host, compiled.code, file, 'commonjs');
}

/** Without a `host`, it gets one of its own, which stays out of `require.cache`. */
export function importerFor(file: string, host: NodeJS.Module = hostFor(file)): Importer {
  const importNatively: Importer['importNatively'] = (specifier, options) => {
    // Under the file's own name, this would take its place in a coverage report.
    const native = compileInto(
      hostFor(file),
      'return (url, options) => import(url, options);',
      `${file}.import`,
      'commonjs',
    );
    return (native as typeof importNatively)(specifier, options);
  };
  return { file, host, requireNatively: host.require.bind(host), importNatively };
}

function hostFor(file: string): NodeJS.Module {
  if (IS_SANDBOXED) return sandboxedHost(file);
  return Object.assign(new Module(file), { filename: file, paths: nodeModulePaths(path.dirname(file)) });
}
