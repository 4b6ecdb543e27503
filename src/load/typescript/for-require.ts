// Serves TypeScript to `require`.
import { rethrowWithSourceLine } from './ask-node';
import { compiledOf } from './compiled';
import { requiredValueOf } from './modules/bindings';
import { runCommonJs } from './modules/commonjs';
import { evaluateSync } from './modules/evaluate';
import { link, linkedModule } from './modules/link';
import { claim } from './territory';
import type { Compiled } from './types';

export function requireTypeScript(host: NodeJS.Module, file: string): void {
  try {
    requireCompiled(host, file, linkedModule(file)?.compiled ?? compiledOf(file));
  } catch (error) {
    rethrowWithSourceLine(error, file);
  }
}

export function requireCompiled(host: NodeJS.Module, file: string, compiled: Compiled): void {
  claim(file);
  if (compiled.format === 'commonjs') return runCommonJs(host, file, compiled);
  const module = linkedModule(file) ?? link(file, compiled);
  // Set first, for CommonJS that requires this module in a cycle.
  host.exports = requiredValueOf(module);
  host.children = module.host.children;
  evaluateSync(module);
  host.exports = requiredValueOf(module);
}
