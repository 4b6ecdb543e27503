// Serves TypeScript to `require`.
import { compiledOf } from './compiled';
import { namespaceOf } from './modules/bindings';
import { runCommonJs } from './modules/commonjs';
import { evaluateSync } from './modules/evaluate';
import { link, linkedModule } from './modules/link';
import { claim } from './territory';
import type { Compiled } from './types';

export function requireTypeScript(host: NodeJS.Module, file: string): void {
  claim(file);
  requireCompiled(host, file, linkedModule(file)?.compiled ?? compiledOf(file));
}

export function requireCompiled(host: NodeJS.Module, file: string, compiled: Compiled): void {
  if (compiled.format === 'commonjs') return runCommonJs(host, file, compiled);
  const module = linkedModule(file) ?? link(file, compiled);
  // Set first, for CommonJS that requires this module in a cycle.
  host.exports = namespaceOf(module);
  host.children = module.host.children;
  evaluateSync(module);
}
